package watchdog

import "github.com/cairn-planner/cairn/cmd/plan/internal/units"

// A ceiling is a bound that the system puts on the memory of this process.
type ceiling struct {
	source  string      // for the user: "ulimit -v"; "" if there is no bound
	nominal units.Bytes // the bound as the user knows it
	usable  units.Bytes // how much may be resident, with room left to stop in good order
}

func (c ceiling) String() string { return c.nominal.String() + " (" + c.source + ")" }

const unlimited units.Bytes = 1 << 60

func noCeiling() ceiling { return ceiling{usable: unlimited} }

// fatalCeiling is a bound at which the system kills a process without a word.
func fatalCeiling(source string, size units.Bytes) ceiling {
	return ceiling{source: source, nominal: size, usable: size - size/10}
}

// lower returns the tighter of two ceilings. One of size zero could not be found out.
func (c ceiling) lower(other ceiling) ceiling {
	if other.nominal > 0 && other.usable < c.usable {
		return other
	}
	return c
}
