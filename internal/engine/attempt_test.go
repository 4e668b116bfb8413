package engine

import (
	"errors"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/limit"
)

func runAlone(t *testing.T, run attempt) *lane {
	t.Helper()
	l := &lane{strategy: strategy{run: run}}
	new(Engine).runLanes(t.Context(), []*lane{l})
	return l
}

func TestOnlyASearchThatStallsIsGivenUp(t *testing.T) {
	patient := func(estimate func(worker, int) int) *lane {
		return runAlone(t, func(w worker) (Answer, error) {
			return untilStalled(w, 5*million, script{pace{}, 100, estimate}.lane("").run)
		})
	}
	assert.NotNil(t, patient(creeping).answer.Plan)
	assert.NotNil(t, patient(func(w worker, step int) int { return steady(w, min(step, 80)) }).answer.Plan, "a long climb may have a long plateau")

	stalled := patient(stuck)
	require.NoError(t, stalled.err)
	assert.True(t, stalled.answer.IsEmpty())
	assert.Less(t, stalled.work, int64(10*million))
}

func TestAShortageOfMemoryRestartsASearch(t *testing.T) {
	l := runAlone(t, restartingIfShort(1, func(_ worker, try int) (Answer, error) {
		if try < 3 {
			return Answer{}, limit.ErrShortage
		}
		return Answer{Plan: new(Plan)}, nil
	}))
	require.NoError(t, l.err)
	assert.NotNil(t, l.answer.Plan)
}

func TestAFaultEndsTheRace(t *testing.T) {
	for message, run := range map[string]attempt{
		"broken": func(worker) (Answer, error) { return Answer{}, errors.New("broken") },
		"oops":   func(worker) (Answer, error) { panic("oops") },
	} {
		winner := new(Engine).runLanes(t.Context(), []*lane{script{pace{}, 100, stuck}.lane("sound"), {strategy: strategy{run: run}}})
		assert.ErrorContains(t, winner.err, message)
	}
}
