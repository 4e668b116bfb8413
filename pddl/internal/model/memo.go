package model

import "sync"

// A Memo keeps a normal form, which this package does not know. Copies of a task share their memos.
type Memo struct {
	once  sync.Once
	value any
}

// Recall returns what build returned when it was first asked for. A nil memo builds it anew each time.
func Recall[T any](m *Memo, build func() T) T {
	if m == nil {
		return build()
	}
	m.once.Do(func() { m.value = build() })
	return m.value.(T)
}
