package watchdog

import (
	"testing"
	"testing/fstest"

	"github.com/stretchr/testify/assert"

	"github.com/cairn-planner/cairn/cmd/plan/internal/units"
)

func fakeRoot(files map[string]string) fstest.MapFS {
	root := fstest.MapFS{}
	for name, text := range files {
		root[name] = &fstest.MapFile{Data: []byte(text)}
	}
	return root
}

func TestCgroupLimit(t *testing.T) {
	for name, test := range map[string]struct {
		files map[string]string
		want  units.Bytes
	}{
		"none": {nil, 0},
		"version 2, set further up": {map[string]string{
			"proc/self/cgroup":                        "0::/batch/job/step\n",
			"sys/fs/cgroup/batch/job/step/memory.max": "max\n",
			"sys/fs/cgroup/batch/job/memory.max":      "1073741824\n",
			"sys/fs/cgroup/batch/memory.max":          "4294967296\n",
		}, units.GiB},
		"version 1, in a container": {map[string]string{
			"proc/self/cgroup":                           "5:cpu:/\n4:blkio,memory:/docker/abc\n0::/\n",
			"sys/fs/cgroup/memory/memory.limit_in_bytes": "536870912\n",
		}, 512 * units.MiB},
		"version 1, unlimited": {map[string]string{
			"proc/self/cgroup":                           "4:memory:/\n",
			"sys/fs/cgroup/memory/memory.limit_in_bytes": "9223372036854771712\n",
		}, 0},
	} {
		assert.Equal(t, test.want, cgroupLimit(fakeRoot(test.files)), name)
	}
}

func TestAvailableMemoryIncludesOurOwn(t *testing.T) {
	assert.Equal(t, 3*units.MiB, availableMemory(fakeRoot(map[string]string{
		"proc/meminfo":     "MemTotal:       9999 kB\nMemAvailable:   2048 kB\n",
		"proc/self/status": "Name:\tplan\nVmRSS:\t    1024 kB\n",
	})))
	assert.Zero(t, availableMemory(fakeRoot(nil)))
}

func TestTheLowestKnownCeilingCounts(t *testing.T) {
	lowest := noCeiling().lower(fatalCeiling("a", 2000)).lower(fatalCeiling("b", 1000)).lower(fatalCeiling("unknown", 0))
	assert.Equal(t, ceiling{source: "b", nominal: 1000, usable: 900}, lowest)
}
