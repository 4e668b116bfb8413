// Package progress lets a running search be observed, for progress lines and for noticing a stall.
package progress

import (
	"context"
	"sync/atomic"
)

// A Gauge is written by one search and may be read by anyone.
type Gauge struct {
	evaluated      atomic.Int64
	best           atomic.Int64 // plus one; 0 before the first estimate
	improvements   atomic.Int64
	entry, entries atomic.Int64

	latest, ended atomic.Pointer[Milestone] // of the current pass through an agenda, and of the best before it
}

// Reading is a gauge at one moment.
type Reading struct {
	Evaluated      int64
	Best           int   // the lowest estimate for the current goal, or -1
	Improvements   int64 // how often Best has fallen, or a search has Stepped
	Entry, Entries int
}

// Evaluated records one evaluation. A negative estimate is a dead end.
func (g *Gauge) Evaluated(estimate int) {
	g.evaluated.Add(1)
	if best := g.best.Load(); estimate >= 0 && (best == 0 || int64(estimate)+1 < best) {
		g.best.Store(int64(estimate) + 1)
		g.improvements.Add(1)
	}
}

// Advanced records the evaluations of a search that had a gauge of its own, and the distance that is left.
func (g *Gauge) Advanced(evaluations int64, distance int) {
	g.evaluated.Add(evaluations)
	g.best.Store(int64(distance) + 1)
}

// Stepped records a step towards the goal that comes without an estimate.
func (g *Gauge) Stepped() { g.improvements.Add(1) }

// StartEntry records that the search turns to an agenda entry, counted from 1.
func (g *Gauge) StartEntry(entry, entries int) {
	g.entry.Store(int64(entry))
	g.entries.Store(int64(entries))
	g.StartGoal()
}

// StartGoal records that the search has a new goal, for which earlier estimates mean nothing.
func (g *Gauge) StartGoal() { g.best.Store(0) }

// Read returns the current values.
func (g *Gauge) Read() Reading {
	return Reading{
		Evaluated: g.evaluated.Load(), Best: int(g.best.Load()) - 1, Improvements: g.improvements.Load(),
		Entry: int(g.entry.Load()), Entries: int(g.entries.Load()),
	}
}

type gaugeKey struct{}

// With passes a gauge through a signature that has room only for a context.
func With(ctx context.Context, gauge *Gauge) context.Context {
	return context.WithValue(ctx, gaugeKey{}, gauge)
}

// From returns the context's gauge, or else one that nobody reads.
func From(ctx context.Context) *Gauge {
	if gauge, ok := ctx.Value(gaugeKey{}).(*Gauge); ok {
		return gauge
	}
	return new(Gauge)
}
