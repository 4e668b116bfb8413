package units

import (
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
)

func TestParseBytes(t *testing.T) {
	for text, want := range map[string]Bytes{
		"512M": 512 << 20, "8g": 8 << 30, "1.5GiB": 3 << 29, "64 kB": 64 << 10, "2T": 2 << 40, "300": 300 << 20,
		"": 0, "0": 0, "-1G": 0, "G": 0, "5X": 0, "5b": 0, "5MG": 0, "1e30": 0, "nan": 0, "inf": 0,
	} {
		got, err := ParseBytes(text)
		assert.Equal(t, want, got, text)
		assert.Equal(t, want == 0, err != nil, text)
	}
}

func TestParseDuration(t *testing.T) {
	for text, want := range map[string]time.Duration{
		"30": 30 * time.Second, "0.25": 250 * time.Millisecond, "30s": 30 * time.Second, "1h30m": 90 * time.Minute,
		"5M": 5 * time.Minute, "2H": 2 * time.Hour, "30S": 30 * time.Second,
		"": 0, "0": 0, "0s": 0, "-5": 0, "-5s": 0, "soon": 0, "1e30": 0, "nan": 0,
	} {
		got, err := ParseDuration(text)
		assert.Equal(t, want, got, text)
		assert.Equal(t, want == 0, err != nil, text)
	}
}

func TestFormatting(t *testing.T) {
	assert.Equal(t, "1.5 GiB", (1536 * MiB).String())
	assert.Equal(t, "512 MiB", (512 * MiB).String())
	assert.Equal(t, "0.012 s", Duration(12345*time.Microsecond))
	assert.Equal(t, "300 s", Duration(5*time.Minute))
	assert.Equal(t, "1 step", Count(1, "step", "steps"))
	assert.Equal(t, "1,234,567 steps", Count(1234567, "step", "steps"))
	assert.Equal(t, "123 steps", Count(123, "step", "steps"))
	assert.Equal(t, "1000000000000.25", Cost(1000000000000.25))
	assert.Equal(t, "123456789012345", Cost(123456789012345))
	assert.Equal(t, "0.0000001", Cost(1e-7))
}
