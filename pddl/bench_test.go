package pddl_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/cairn-planner/cairn/internal/generate"
	"github.com/cairn-planner/cairn/internal/tasktest"
	"github.com/cairn-planner/cairn/pddl"
)

func BenchmarkParse(b *testing.B) {
	b.Run("small", func(b *testing.B) { benchmarkParse(b, tasktest.Example(b, "courier")) })
	b.Run("facts-100k", func(b *testing.B) { benchmarkParse(b, manyFacts(b, 100_000)) })
	b.Run("facts-1M", func(b *testing.B) { benchmarkParse(b, manyFacts(b, 1_000_000)) })
	b.Run("goals-100k", func(b *testing.B) {
		task := generate.Blocks(100_000, 1)
		benchmarkParse(b, tasktest.Text{Domain: task.Domain, Problem: task.Problem})
	})
	b.Run("large-domain", func(b *testing.B) { benchmarkParse(b, tasktest.Shared(b, "ipc/airport/p41-airport5MUC-p4.pddl")) })
}

func benchmarkParse(b *testing.B, text tasktest.Text) {
	b.Helper()
	domain, problem := text.Sources()
	b.SetBytes(int64(len(domain.Text) + len(problem.Text)))
	b.ReportAllocs()
	for b.Loop() {
		_, _, err := pddl.Parse(b.Context(), domain, problem)
		require.NoError(b, err)
	}
}
