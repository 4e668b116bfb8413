package supervisor

import (
	"os/exec"
	"syscall"
	"unsafe"

	"golang.org/x/sys/windows"

	"github.com/cairn-planner/cairn/cmd/plan/internal/units"
)

// A family is a program and all processes that descend from it. They share a job object with the
// supervisor, and the system kills them when the supervisor exits.
type family struct {
	program *exec.Cmd
	job     windows.Handle
}

// ownGroup shields a process from Ctrl-C in the caller's console.
func ownGroup() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{CreationFlags: windows.CREATE_NEW_PROCESS_GROUP}
}

// adopt prepares for a program that is about to start. Without a job object, only that is killed.
func adopt(program *exec.Cmd) *family {
	job, _ := windows.CreateJobObject(nil, nil)
	var limits windows.JOBOBJECT_EXTENDED_LIMIT_INFORMATION
	limits.BasicLimitInformation.LimitFlags = windows.JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE
	_, _ = windows.SetInformationJobObject(job, windows.JobObjectExtendedLimitInformation,
		uintptr(unsafe.Pointer(&limits)), uint32(unsafe.Sizeof(limits)))
	_ = windows.AssignProcessToJobObject(job, windows.CurrentProcess())
	return &family{program, job}
}

func (f *family) killProgram()          { _ = f.program.Process.Kill() }
func (*family) killOrphans()            {}
func (f *family) resident() units.Bytes { return f.peak() }

// peak returns the most memory that the job has had committed.
func (f *family) peak() units.Bytes {
	var limits windows.JOBOBJECT_EXTENDED_LIMIT_INFORMATION
	_ = windows.QueryInformationJobObject(f.job, windows.JobObjectExtendedLimitInformation,
		uintptr(unsafe.Pointer(&limits)), uint32(unsafe.Sizeof(limits)), nil)
	return units.Bytes(limits.PeakJobMemoryUsed)
}
