package cairn_test

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn"
	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl"
)

// A tollRoad leads through some stages, each with a few lanes. A lane has a toll, and may charge more if the lane before
// it was the first. Tolls are kept as text, and added as fractions.
type tollRoad [][]lane

type lane struct{ toll, afterFirst string }

func randomTollRoad(random *rand.Rand, tolls []string) (road tollRoad) {
	hasExtras := random.IntN(2) == 0
	for range 1 + random.IntN(14) {
		lanes := make([]lane, 2+random.IntN(2))
		for i := range lanes {
			if lanes[i].toll = tolls[random.IntN(len(tolls))]; hasExtras && random.IntN(2) == 0 {
				lanes[i].afterFirst = tolls[random.IntN(len(tolls))]
			}
		}
		road = append(road, lanes)
	}
	return road
}

func (road tollRoad) text() tasktest.Text {
	var stages, actions strings.Builder
	for stage, lanes := range road {
		fmt.Fprintf(&stages, " (at%d)", stage+1)
		for i, l := range lanes {
			first, extra := "(not (first))", ""
			if i == 0 {
				first = "(first)"
			}
			if l.afterFirst != "" {
				extra = "(when (first) (increase (total-cost) " + l.afterFirst + "))"
			}
			fmt.Fprintf(&actions, "\n(:action lane-%d-%d :precondition (at%[1]d) :effect (and (not (at%[1]d)) (at%[3]d) %s %s (increase (total-cost) %s)))",
				stage, i, stage+1, first, extra, l.toll)
		}
	}
	return tasktest.Text{
		Domain:  fmt.Sprintf("(define (domain d) (:predicates (first) (at0) %s) (:functions (total-cost)) %s)", &stages, &actions),
		Problem: fmt.Sprintf("(define (problem p) (:domain d) (:init (at0)) (:goal (at%d)) (:metric minimize (total-cost)))", len(road)),
	}
}

func fraction(decimal string) *big.Rat {
	exact, _ := new(big.Rat).SetString("0" + decimal)
	return exact
}

func (l lane) plus(before *big.Rat, isAfterFirst bool) *big.Rat {
	sum := new(big.Rat).Add(before, fraction(l.toll))
	if isAfterFirst {
		sum.Add(sum, fraction(l.afterFirst))
	}
	return sum
}

// cheapest tries every lane after every lane.
func (road tollRoad) cheapest() *big.Rat {
	least := func(a, b *big.Rat) *big.Rat {
		if a == nil || b.Cmp(a) < 0 {
			return b
		}
		return a
	}
	byLane := map[int]*big.Rat{-1: new(big.Rat)}
	for _, lanes := range road {
		next := map[int]*big.Rat{}
		for before, cost := range byLane {
			for i, l := range lanes {
				next[i] = least(next[i], l.plus(cost, before == 0))
			}
		}
		byLane = next
	}
	var best *big.Rat
	for _, cost := range byLane {
		best = least(best, cost)
	}
	return best
}

func (road tollRoad) costOf(t *testing.T, plan cairn.Plan) *big.Rat {
	t.Helper()
	cost, before := new(big.Rat), -1
	for _, step := range plan.Steps {
		var stage, i int
		_, err := fmt.Sscanf(step, "(lane-%d-%d)", &stage, &i)
		require.NoError(t, err)
		cost, before = road[stage][i].plus(cost, before == 0), i
	}
	return cost
}

func written(cost float64) *big.Rat { return fraction(strconv.FormatFloat(cost, 'f', -1, 64)) }

func TestClaimsAboutCostsHoldToTheLastDigit(t *testing.T) {
	tollLists := [][]string{
		{"1000000000001", "1000000000002", "1000000000003"},
		{"999999999999998", "999999999999999", "1000000000000000"}, // their sums pass 2⁵³
		{"1000000000000000", "1000000000000000", "0.000001", "0.000002", "0"},
		{"10000000000000", "20000000000000"},
		{"1000000000000.25", "1000000000000.5", "0.1", "0.2"},
		{"0.000000000001", "0.000000000002", "1", "1.000000000001"},
		{"0.333333333333333", "0.333333333333334", "0.666666666666667"},
	}
	for seed := range uint64(210) {
		road := randomTollRoad(rand.New(rand.NewPCG(seed, 1)), tollLists[int(seed)%len(tollLists)])
		text, cheapest := road.text(), road.cheapest()
		var printed float64
		for _, options := range []cairn.Options{{Search: cairn.SearchAStar}, {}, {Anytime: true}, {Anytime: true, Search: cairn.SearchEHC}, {Optimal: true, Search: cairn.SearchEHC}, {Optimal: true}} {
			options.Threads = 1
			result := solve(t, text, options)
			cost := road.costOf(t, result.Plan)
			require.Equal(t, options.Optimal || options.Anytime, result.Optimal && (options.Optimal || options.Anytime), "%+v\n%s", options, text)
			if result.Optimal || options.Search == cairn.SearchAStar {
				require.Zero(t, cost.Cmp(cheapest), "%+v\n%s", options, text)
			}
			require.LessOrEqual(t, written(result.LowerBound).Cmp(cheapest), 0, "%+v\n%s", options, text)
			printed = result.Plan.Cost
			require.True(t, written(printed).Cmp(cost) <= 0 && cost.Cmp(written(math.Nextafter(printed, math.Inf(1)))) < 0, "%v\n%s", printed, text)
		}
		require.Equal(t, cairn.NoCheaperPlan, solve(t, text, cairn.Options{Bound: &printed, Threads: 1}).Status, text)

		justAbove := math.Nextafter(printed, math.Inf(1))
		met := solve(t, text, cairn.Options{Bound: &justAbove, Threads: 1})
		require.Equal(t, cairn.Solved, met.Status, text)
		require.Negative(t, road.costOf(t, met.Plan).Cmp(written(justAbove)), text)
	}
}

func TestTheCostsOfOneEffectAddUpAsDecimals(t *testing.T) {
	text := tollRoad{{{toll: "0.1) (increase (total-cost) 0.7"}}}.text()
	assert.Equal(t, cairn.NoCheaperPlan, solve(t, text, cairn.Options{Bound: new(0.8)}).Status)
	assert.Equal(t, 0.8, solve(t, text, cairn.Options{Bound: new(math.Nextafter(0.8, 1))}).Plan.Cost)
}

func TestCostsTooFarApartGetAPlanButNoProof(t *testing.T) {
	tiny := "0." + strings.Repeat("0", 20)
	text := tollRoad{{{toll: tiny + "2"}, {toll: tiny + "1"}}, {{toll: "1000000000000000"}}}.text()
	result := solve(t, text, cairn.Options{})
	assert.Equal(t, cairn.Solved, result.Status)
	assert.False(t, result.Optimal)
	for _, options := range []cairn.Options{{Optimal: true}, {Search: cairn.SearchAStar}} {
		_, err := solveUntil(t.Context(), text, options)
		assert.ErrorIs(t, err, pddl.ErrUnsupported)
		assert.ErrorContains(t, err, "more than 28 digits")
	}
}
