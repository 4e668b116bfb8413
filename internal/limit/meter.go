// Package limit counts work, so that long computations can be stopped or take turns at points that
// do not depend on the clock.
package limit

import (
	"context"
	"errors"
	"math"
)

// ErrBudget is the error of a meter whose budget is used up.
var ErrBudget = errors.New("work budget used up")

// Quantum is the work between two checks. One unit is roughly one step of an inner loop, a few
// nanoseconds.
const Quantum = 1 << 16

// A Meter counts the work of one goroutine.
type Meter struct {
	check func(spent int64) error

	spent     int64
	nextCheck int64
	err       error
}

// NewMeter returns a meter that calls check after each Quantum of work. The check may block; once
// it returns an error, the meter keeps that error.
func NewMeter(check func(spent int64) error) *Meter {
	return &Meter{check: check, nextCheck: Quantum}
}

// Spend records work, and returns an error when the computation must stop.
func (m *Meter) Spend(work int) error {
	m.Charge(work)
	return m.err
}

// Charge records work where the computation cannot stop. The meter's error is sticky, so the next Spend or Err
// returns it.
func (m *Meter) Charge(work int) {
	m.spent += int64(work)
	if m.spent >= m.nextCheck {
		m.runCheck()
	}
}

func (m *Meter) runCheck() {
	m.nextCheck = m.spent + Quantum
	if err := m.check(m.spent); err != nil {
		m.Stop(err)
	}
}

// Flush runs the check now. A meter from Checked or Limited thereby passes on the last of its work.
func (m *Meter) Flush() {
	if m.err == nil {
		m.runCheck()
	}
}

// Stop makes every later Spend fail.
func (m *Meter) Stop(err error) { m.err, m.nextCheck = err, math.MaxInt64 }

// Spent returns the work recorded so far.
func (m *Meter) Spent() int64 { return m.spent }

// Err returns the error that stopped the meter, if any.
func (m *Meter) Err() error { return m.err }

// Checked returns a meter that also stops when check fails. The check is told the work on the new
// meter, which also counts on m.
func (m *Meter) Checked(check func(spent int64) error) *Meter {
	var passedOn int64
	return NewMeter(func(spent int64) error {
		if err := m.Spend(int(spent - passedOn)); err != nil {
			return err
		}
		passedOn = spent
		return check(spent)
	})
}

// Limited returns a meter that also stops, with ErrBudget, after the given work.
func (m *Meter) Limited(budget int64) *Meter {
	return m.Checked(func(spent int64) error {
		if spent >= budget {
			return ErrBudget
		}
		return nil
	})
}

// Tight is Limited for a budget that may be far below a Quantum: it stops as soon as that is spent. Its last work
// counts on m only after Settle.
func (m *Meter) Tight(budget int64) *Meter {
	tight := m.Limited(budget)
	check := tight.check
	tight.nextCheck, tight.check = min(budget, Quantum), func(spent int64) error {
		tight.nextCheck = min(tight.nextCheck, budget)
		return check(spent)
	}
	tight.err = m.err
	return tight
}

// Settle passes on the last of the work, even that which came after the meter had stopped.
func (m *Meter) Settle() { _ = m.check(m.spent) } // the other meter keeps its error

type meterKey struct{}

// WithMeter passes a meter through a signature that has room only for a context. Only one goroutine at
// a time may compute under it.
func WithMeter(ctx context.Context, meter *Meter) context.Context {
	return context.WithValue(ctx, meterKey{}, meter)
}

// From returns the context's meter, or else a new one that stops when the context ends.
func From(ctx context.Context) *Meter {
	if meter, ok := ctx.Value(meterKey{}).(*Meter); ok {
		return meter
	}
	observe, _ := ctx.Value(observerKey{}).(func(spent int64))
	return NewMeter(func(spent int64) error {
		if observe != nil {
			observe(spent)
		}
		return context.Cause(ctx)
	})
}

type observerKey struct{}

// WithObserver returns a context under which each meter that From makes calls observe at its checks. The work
// waits meanwhile, which a timer could not ensure.
func WithObserver(ctx context.Context, observe func(spent int64)) context.Context {
	return context.WithValue(ctx, observerKey{}, observe)
}

// WithBudget returns a context whose computations fail with ErrBudget after the given work.
func WithBudget(ctx context.Context, budget int64) context.Context {
	return WithMeter(ctx, From(ctx).Limited(budget))
}
