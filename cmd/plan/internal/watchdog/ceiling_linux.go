package watchdog

import (
	"io/fs"
	"os"
	"path"
	"strconv"
	"strings"

	"golang.org/x/sys/unix"

	"github.com/cairn-planner/cairn/cmd/plan/internal/units"
)

func systemCeiling() ceiling {
	root := os.DirFS("/")
	return ulimitCeiling(root).
		lower(fatalCeiling("the cgroup", cgroupLimit(root))).
		lower(fatalCeiling("the free physical memory", availableMemory(root)))
}

// refusingCeiling returns the bound at which an allocation fails. A cgroup is none: it kills.
func refusingCeiling() ceiling {
	root := os.DirFS("/")
	memory := readText(root, "proc/meminfo")
	size := kibField(memory, "MemTotal") + kibField(memory, "SwapTotal")
	return ulimitCeiling(root).lower(ceiling{source: "the memory of this machine", nominal: size, usable: size})
}

// HasUlimitBelow reports whether the system refuses this process some amount of memory below a size.
func HasUlimitBelow(size units.Bytes) bool {
	return min(ulimit(unix.RLIMIT_AS), ulimit(unix.RLIMIT_DATA)) < size
}

// ulimit returns unlimited if there is no limit.
func ulimit(resource int) units.Bytes {
	var limit unix.Rlimit
	if unix.Getrlimit(resource, &limit) != nil {
		return unlimited
	}
	return units.Bytes(min(limit.Cur, uint64(unlimited)))
}

// ulimitCeiling allows for what counts against ulimit -v and ulimit -d, and is never resident.
func ulimitCeiling(root fs.FS) ceiling {
	const (
		heapArena   = 64 * units.MiB // reserved as a whole, and there to be used
		runtimeData = 48 * units.MiB // the runtime's sparse tables
	)
	lowest := noCeiling()
	if size := ulimit(unix.RLIMIT_AS); size < unlimited {
		status := readText(root, "proc/self/status")
		reserved := kibField(status, "VmSize") - kibField(status, "VmData") // about a GiB
		lowest = ceiling{source: "ulimit -v", nominal: size, usable: max(size-reserved, heapArena)}
	}
	if size := ulimit(unix.RLIMIT_DATA); size < unlimited {
		lowest = lowest.lower(ceiling{source: "ulimit -d", nominal: size, usable: max(size-size/20-runtimeData, size/4)})
	}
	return lowest
}

func availableMemory(root fs.FS) units.Bytes {
	available := kibField(readText(root, "proc/meminfo"), "MemAvailable")
	if available == 0 {
		return 0
	}
	return available + kibField(readText(root, "proc/self/status"), "VmRSS")
}

// cgroupLimit returns the lowest limit of this process's cgroup and those above it, or 0. In a
// container the upper part of the path may not exist, and the limit is then found at the root.
func cgroupLimit(root fs.FS) units.Bytes {
	var lowest units.Bytes
	for line := range strings.Lines(readText(root, "proc/self/cgroup")) {
		mount, group, file := memoryController(strings.TrimSpace(line))
		for ; mount != ""; group = path.Dir(group) {
			limit, err := strconv.ParseInt(strings.TrimSpace(readText(root, path.Join(mount, group, file))), 10, 64)
			if err == nil && units.Bytes(limit) < unlimited && (lowest == 0 || units.Bytes(limit) < lowest) {
				lowest = units.Bytes(limit)
			}
			if group == "/" {
				break
			}
		}
	}
	return lowest
}

// memoryController says where the memory limit is for one line of /proc/self/cgroup, if anywhere.
func memoryController(line string) (mount, group, file string) {
	_, line, _ = strings.Cut(line, ":")
	controllers, group, _ := strings.Cut(line, ":")
	group = path.Clean("/" + group)
	switch {
	case controllers == "":
		return "sys/fs/cgroup", group, "memory.max"
	case strings.Contains(","+controllers+",", ",memory,"):
		return "sys/fs/cgroup/memory", group, "memory.limit_in_bytes"
	default:
		return "", "", ""
	}
}

// readText returns "" for a file that cannot be read.
func readText(root fs.FS, name string) string {
	text, _ := fs.ReadFile(root, name)
	return string(text)
}

// kibField returns the value of a line like "VmRSS:   1234 kB", or 0.
func kibField(text, name string) units.Bytes {
	_, rest, _ := strings.Cut(text, name+":")
	number, _, _ := strings.Cut(strings.TrimSpace(rest), " ")
	kib, _ := strconv.ParseInt(number, 10, 64)
	return units.Bytes(kib) * units.KiB
}
