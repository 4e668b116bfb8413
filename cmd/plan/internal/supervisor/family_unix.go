//go:build unix

package supervisor

import (
	"os/exec"
	"syscall"

	"github.com/cairn-planner/cairn/cmd/plan/internal/units"
)

// A family is a program and all processes that descend from it.
type family struct {
	program *exec.Cmd
}

// ownGroup shields a process from signals to the caller's group, and lets it be killed with its own.
func ownGroup() *syscall.SysProcAttr { return &syscall.SysProcAttr{Setpgid: true} }

// adopt prepares for a program that is about to start.
func adopt(program *exec.Cmd) *family {
	program.SysProcAttr = ownGroup()
	adoptOrphans(program.SysProcAttr)
	return &family{program}
}

func (f *family) killProgram() {
	_ = syscall.Kill(-f.program.Process.Pid, syscall.SIGKILL)
	_ = f.program.Process.Kill() // in case it left its group
}

// peak returns the peak memory of the largest process that has ended.
func (*family) peak() units.Bytes { return units.PeakOf(syscall.RUSAGE_CHILDREN) }
