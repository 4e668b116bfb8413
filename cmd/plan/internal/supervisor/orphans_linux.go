package supervisor

import (
	"errors"
	"fmt"
	"os"
	"strconv"
	"strings"
	"syscall"
	"time"

	"golang.org/x/sys/unix"

	"github.com/cairn-planner/cairn/cmd/plan/internal/units"
)

// adoptOrphans keeps even a daemon among the supervisor's descendants.
func adoptOrphans(program *syscall.SysProcAttr) {
	_ = unix.Prctl(unix.PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0) // without it, the process group remains
	program.Pdeathsig = syscall.SIGKILL
}

// killOrphans goes on until no child is left, since a process may fork while it is being killed.
func (*family) killOrphans() {
	const patience = 10 * time.Second
	for start := time.Now(); reapChildren() && time.Since(start) < patience; time.Sleep(time.Millisecond) {
		for _, pid := range descendants() {
			_ = syscall.Kill(pid, syscall.SIGKILL)
		}
	}
}

// reapChildren collects those that have ended, and reports whether any is left.
func reapChildren() bool {
	for {
		pid, err := syscall.Wait4(-1, nil, syscall.WNOHANG, nil)
		if pid <= 0 {
			return !errors.Is(err, syscall.ECHILD)
		}
	}
}

func (*family) resident() units.Bytes {
	var total units.Bytes
	for _, pid := range descendants() {
		if sizes := readNumbers(fmt.Sprintf("/proc/%d/statm", pid)); len(sizes) > 1 {
			total += units.Bytes(sizes[1]) * units.Bytes(os.Getpagesize())
		}
	}
	return total
}

// descendants lists the processes below this one.
func descendants() []int {
	found := children(os.Getpid())
	for i := 0; i < len(found); i++ {
		found = append(found, children(found[i])...)
	}
	return found
}

func children(pid int) []int {
	var found []int
	threads, _ := os.ReadDir(fmt.Sprintf("/proc/%d/task", pid))
	for _, thread := range threads {
		found = append(found, readNumbers(fmt.Sprintf("/proc/%d/task/%s/children", pid, thread.Name()))...)
	}
	return found
}

// readNumbers returns nothing for the file of a process that has just ended.
func readNumbers(path string) []int {
	var numbers []int
	text, _ := os.ReadFile(path)
	for field := range strings.FieldsSeq(string(text)) {
		if number, err := strconv.Atoi(field); err == nil {
			numbers = append(numbers, number)
		}
	}
	return numbers
}
