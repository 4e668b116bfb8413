package comparecmd

import (
	"github.com/cairn-planner/cairn/cmd/plan/internal/base"
	"github.com/cairn-planner/cairn/cmd/plan/internal/supervisor"
)

// SupervisorFlag is the first argument by which plan compare starts the supervisor of a run.
const SupervisorFlag = "--supervisor"

// RunSupervisor makes this process the supervisor of one run.
func RunSupervisor() error {
	if err := supervisor.Serve(); err != nil {
		return base.UsageError("%v", err)
	}
	return nil
}
