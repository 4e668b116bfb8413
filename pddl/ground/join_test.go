package ground_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl/ground"
)

func TestJoinsFollowTheSparseRelation(t *testing.T) {
	// A door has one colour and two neighbours, but a colour has half the doors.
	work := func(doors int) int64 {
		var objects, init strings.Builder
		for i := range doors {
			fmt.Fprintf(&objects, " d%d", i+1)
			fmt.Fprintf(&init, " (next d%d d%d) (next d%[2]d d%[1]d) (colour d%[2]d c%d)", i, i+1, i%2)
		}
		meter := limit.From(t.Context())
		_, err := ground.Ground(limit.WithMeter(t.Context(), meter), tasktest.Parse(t,
			`(define (domain d) (:predicates (at ?d) (next ?d ?e) (colour ?d ?c) (pass ?c))
				(:action enter :parameters (?d ?e ?c) :precondition (and (at ?d) (pass ?c) (colour ?e ?c) (next ?d ?e))
					:effect (and (at ?e) (not (at ?d)))))`,
			fmt.Sprintf(`(define (problem p) (:domain d) (:objects c0 c1 d0 %s) (:init (at d0) (pass c0) (pass c1) %s) (:goal (at d%d)))`,
				&objects, &init, doors)))
		require.NoError(t, err)
		return meter.Spent()
	}
	assert.Less(t, work(4000), 5*work(1000))
}
