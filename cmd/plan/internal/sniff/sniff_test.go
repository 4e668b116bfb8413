package sniff

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestText(t *testing.T) {
	utf16 := "\xff\xfe" + strings.Join(strings.Split("(define (domain wide))", ""), "\x00")
	for text, want := range map[string]Definitions{
		"(DEFINE(Domain Van))": {Domain: "van"},
		"; (define (domain old)\r(define (problem p)(:domain van))": {Problem: "p", ForDomain: "van"},
		"(define (domain d)) (define (problem p) (:domain d))":      {"d", "p", "d"},
		utf16: {Domain: "wide"},
		"(define domain)\n; cost = 1 (unit cost)": {},
		"(define (domain":                         {},
	} {
		assert.Equal(t, want, Text(text), text)
	}
}
