package limit

import (
	"context"
	"errors"
)

// ErrShortage is the error of a meter whose computation must give up its memory.
var ErrShortage = errors.New("memory is short")

type shortageKey struct{}

// WithShortages returns a context that knows how often memory has been short. Several goroutines may call count.
func WithShortages(ctx context.Context, count func() int64) context.Context {
	return context.WithValue(ctx, shortageKey{}, count)
}

// UntilShortage returns a meter that also stops, with ErrShortage, once memory has been short so many more times.
func (m *Meter) UntilShortage(ctx context.Context, times int64) *Meter {
	count, known := ctx.Value(shortageKey{}).(func() int64)
	if !known {
		return m
	}
	before := count()
	return m.Checked(func(int64) error {
		if count() >= before+times {
			return ErrShortage
		}
		return nil
	})
}
