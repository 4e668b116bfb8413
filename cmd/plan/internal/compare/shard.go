package compare

import (
	"errors"
	"strconv"
	"strings"
)

// A Shard is part Number of Count, counted from 1.
type Shard struct {
	Number, Count int
}

// ParseShard reads K/N.
func ParseShard(text string) (Shard, error) {
	number, count, _ := strings.Cut(text, "/")
	shard := Shard{positive(number), positive(count)}
	if shard.Number == 0 || shard.Number > shard.Count {
		return Shard{}, errors.New("want K/N, with K from 1 to N")
	}
	return shard, nil
}

// DefaultShard returns this job's place in a Slurm job array, and otherwise the only shard.
func DefaultShard(getenv func(string) string) (Shard, error) {
	if getenv("SLURM_ARRAY_TASK_ID") == "" {
		return Shard{1, 1}, nil
	}
	variable := func(name string, fallback int) int {
		if value, err := strconv.Atoi(getenv("SLURM_ARRAY_TASK_" + name)); err == nil {
			return value
		}
		return fallback
	}
	id, first, step, count := variable("ID", -1), variable("MIN", 0), max(variable("STEP", 1), 1), variable("COUNT", 0)
	last := first + (count-1)*step
	if variable("MAX", last) != last || id < first || id > last || (id-first)%step != 0 {
		return Shard{}, errors.New("the Slurm job array is not an even range, so give --shard K/N")
	}
	return Shard{(id-first)/step + 1, count}, nil
}

// holds deals the runs out in turn. The configurations rotate from task to task, so that none of
// them ends up on the same machine every time.
func (s Shard) holds(task, config, configCount int) bool {
	return (task*configCount+(config+task)%configCount)%s.Count == s.Number-1
}
