package xslices

import (
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"
)

func TestMapKeepsTheOrderAndIsNeverNil(t *testing.T) {
	require.Equal(t, []string{"3", "1", "2"}, Map([]int{3, 1, 2}, strconv.Itoa))
	require.Equal(t, []string{}, Map(nil, strconv.Itoa), "JSON would show nil as null")
}

func TestAppendAsKeepsWhatTheListHeld(t *testing.T) {
	type fact int32
	require.Equal(t, []fact{7, 0, 1, 2}, AppendAs([]fact{7}, Sequence[int32](3)))
}
