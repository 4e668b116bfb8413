package ground

import (
	"math/bits"
	"slices"

	"github.com/cairn-planner/cairn/internal/bitset"
	"github.com/cairn-planner/cairn/internal/packed"
)

// StateID numbers the states of a Registry from 0, in the order of their insertion.
type StateID int32

// A Registry is a compact set of reachable states, for one goroutine.
type Registry struct {
	task    *Task
	packing *packing
	sim     *Simulator

	states packed.Rows[uint64]
	slots  []registrySlot // open addressing

	// The last state that went in or out, in both forms. A search moves between similar states,
	// so packing and unpacking touch only what differs from this one.
	last       State
	lastPacked []uint64
}

type registrySlot struct {
	hash uint32
	next StateID // the state's number plus one; 0 is empty
}

const initialSlots = 64

// NewRegistry returns an empty registry for the task's states.
func (t *Task) NewRegistry() *Registry {
	p := t.packing.get(t.buildPacking)
	r := &Registry{
		task: t, packing: p, sim: t.NewSimulator(),
		states: packed.NewRows[uint64](p.words), slots: make([]registrySlot, initialSlots),
		last: State{bitset.New(t.NumFacts())}, lastPacked: make([]uint64, p.words),
	}
	for f := t.firstNegation; f < t.firstDerivedNegation; f++ {
		r.last.facts.Add(int(f))
	}
	return r
}

// Len returns the number of states.
func (r *Registry) Len() int { return r.states.Len() }

// Clear removes all states and keeps their memory.
func (r *Registry) Clear() {
	r.states.Clear()
	r.slots = r.slots[:initialSlots]
	clear(r.slots)
}

// Insert adds a state unless it is there already, and returns its number.
func (r *Registry) Insert(s State) (id StateID, isNew bool) {
	r.pack(s)
	hash := hashWords(r.lastPacked)
	mask := uint32(len(r.slots) - 1)
	i := hash & mask
	for ; r.slots[i].next != 0; i = (i + 1) & mask {
		if slot := r.slots[i]; slot.hash == hash && slices.Equal(r.states.At(int(slot.next-1)), r.lastPacked) {
			return slot.next - 1, false
		}
	}
	r.states.Append(r.lastPacked...)
	r.slots[i] = registrySlot{hash, StateID(r.Len())}
	if 4*r.Len() > 3*len(r.slots) {
		r.grow()
	}
	return StateID(r.Len() - 1), true
}

// Load writes a registered state to s.
func (r *Registry) Load(id StateID, s State) {
	p := r.packing
	for i, word := range r.states.At(int(id)) {
		old := r.lastPacked[i]
		for differs := word ^ old; differs != 0; {
			number := int(p.fieldAt[i*64+bits.TrailingZeros64(differs)])
			f, atoms := p.fields[number], p.atoms.At(number)
			mask := uint64(1)<<f.width - 1
			if value := old >> f.shift & mask; value != 0 {
				r.task.assign(r.last, atoms[value-1:value], false)
			}
			if value := word >> f.shift & mask; value != 0 {
				r.task.assign(r.last, atoms[value-1:value], true)
			}
			differs &^= mask << f.shift
		}
		r.lastPacked[i] = word
	}
	s.CopyFrom(r.last)
	r.sim.derive(s)
}

func (r *Registry) pack(s State) {
	codes := r.packing.codes
	for i, word := range s.facts[:bitset.Words(len(codes))] {
		for differs := word ^ r.last.facts[i]; differs != 0; differs &= differs - 1 {
			if atom := i*64 + bits.TrailingZeros64(differs); atom < len(codes) {
				c := codes[atom]
				r.lastPacked[c.word] ^= uint64(c.value) << (c.shift % 64)
			}
		}
	}
	r.last.CopyFrom(s)
}

// grow doubles the table. Where Clear has left room, it rehashes the states to use that.
func (r *Registry) grow() {
	old, size := r.slots, 2*len(r.slots)
	place := func(slot registrySlot) {
		i := slot.hash & uint32(size-1)
		for r.slots[i].next != 0 {
			i = (i + 1) & uint32(size-1)
		}
		r.slots[i] = slot
	}
	if size <= cap(old) {
		r.slots = old[:size]
		clear(r.slots)
		for i := range r.Len() {
			place(registrySlot{hashWords(r.states.At(i)), StateID(i + 1)})
		}
		return
	}
	r.slots = make([]registrySlot, size)
	for _, slot := range old {
		if slot.next != 0 {
			place(slot)
		}
	}
}

func hashWords(words []uint64) uint32 {
	hash := uint64(0x2545f4914f6cdd1d)
	for _, word := range words {
		high, low := bits.Mul64(hash^word, 0x9e3779b97f4a7c15)
		hash = high ^ low
	}
	return uint32(hash * 0x9e3779b97f4a7c15 >> 32)
}
