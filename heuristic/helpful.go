package heuristic

import (
	"slices"

	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/internal/inspect"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// AppendPreferredActions appends the actions of the plan that apply in the evaluated state.
func (h *RelaxedPlan) AppendPreferredActions(list []ground.Action, state ground.State) []ground.Action {
	first := len(list)
	return h.forget(h.appendPreferred(list, state), first)
}

// AppendHelpfulActions appends the preferred actions, and then all others that apply in the
// evaluated state and add something that the plan needs next.
func (h *RelaxedPlan) AppendHelpfulActions(list []ground.Action, state ground.State) []ground.Action {
	first := len(list)
	list = h.appendPreferred(list, state)
	adders, o := 0, &h.offers
	for _, f := range h.subgoals {
		adders += len(h.task.Adders(f))
	}
	effectsPerAction := h.task.NumEffects() / max(h.task.NumActions(), 1)
	if o.scanned > indexWork*h.task.NumEffects() && adders > offerWork*effectsPerAction*len(o.applicable)+h.task.NumFacts() {
		list = h.appendByOffers(list, state)
		h.work += 2 * offerWork * effectsPerAction * len(o.applicable)
	} else {
		list = h.appendByAdders(list, state)
		h.work, o.scanned = h.work+2*adders, o.scanned+adders
	}
	return h.forget(list, first)
}

func (h *RelaxedPlan) appendPreferred(list []ground.Action, state ground.State) []ground.Action {
	for _, e := range slices.Backward(h.effects) {
		if (e.layer == 1 || h.additive != nil) && state.HoldsAll(h.task.Condition(e.effect)) {
			list = h.appendIfApplicable(list, h.task.ActionOf(e.effect), state)
		}
	}
	return list
}

// appendIfApplicable tests the precondition, as layer 0 also holds facts that are merely free.
func (h *RelaxedPlan) appendIfApplicable(list []ground.Action, a ground.Action, state ground.State) []ground.Action {
	if state.HoldsAll(h.task.Precondition(a)) && h.actions.Insert(int(a)) {
		list = append(list, a)
	}
	return list
}

func (h *RelaxedPlan) forget(list []ground.Action, first int) []ground.Action {
	bitset.RemoveAll(h.actions, list[first:])
	return list
}

// offers finds the helpful actions from the other side: it asks each applicable action what it adds. That pays where
// the subgoals have far more adders than the state has applicable actions.
type offers struct {
	simulator  *ground.Simulator
	applicable []ground.Action // in the last state that was asked about
	rank       []int32         // by fact: its place among the subgoals, from 1; zero between calls
	found      []uint64        // a subgoal's rank and an effect that adds it

	scanned int // adders so far
}

// An applicable action takes about as long as offerWork adders, and the index of preconditions indexWork for each effect.
const offerWork, indexWork = 8, 16

// appendByAdders and appendByOffers append the same actions, in the same order.
func (h *RelaxedPlan) appendByAdders(list []ground.Action, state ground.State) []ground.Action {
	for _, f := range h.subgoals {
		for _, e := range h.task.Adders(f) {
			if state.HoldsAll(h.task.Condition(e)) {
				list = h.appendIfApplicable(list, h.task.ActionOf(e), state)
			}
		}
	}
	return list
}

func (h *RelaxedPlan) appendByOffers(list []ground.Action, state ground.State) []ground.Action {
	o := &h.offers
	if o.simulator == nil {
		o.simulator, o.rank = h.task.NewSimulator(), make([]int32, h.task.NumFacts())
	}
	for i, f := range h.subgoals {
		o.rank[f] = int32(i + 1)
	}
	o.applicable, o.found = o.simulator.AppendApplicable(o.applicable[:0], state), o.found[:0]
	for _, a := range o.applicable {
		for e := range inspect.Effects(h.task, a) {
			if inspect.Fires(h.task, e, state) {
				o.note(h.task, e)
			}
		}
	}
	for _, f := range h.subgoals {
		o.rank[f] = 0
	}
	slices.Sort(o.found)
	for _, offer := range o.found {
		if a := h.task.ActionOf(ground.Effect(uint32(offer))); h.actions.Insert(int(a)) {
			list = append(list, a)
		}
	}
	return list
}

func (o *offers) note(task *ground.Task, e ground.Effect) {
	for _, f := range task.Add(e) {
		if rank := o.rank[f]; rank > 0 {
			o.found = append(o.found, uint64(rank)<<32|uint64(e))
		}
	}
}
