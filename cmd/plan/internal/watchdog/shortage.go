package watchdog

import (
	"runtime"
	"runtime/metrics"

	"github.com/cairn-planner/cairn/cmd/plan/internal/units"
)

// shortPercent is how much of the memory a collection may leave in use. The rest is for the tables that grow before
// the next one.
const shortPercent = 60

// countShortages notes each collection that leaves memory short, from now until the release.
func (w *Watchdog) countShortages(usable units.Bytes) {
	runtime.AddCleanup(new(*byte), func(struct{}) {
		live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		if metrics.Read(live); units.Bytes(live[0].Value.Uint64()) > usable/100*shortPercent {
			w.shortages.Add(1)
		}
		if !w.released.Load() {
			w.countShortages(usable)
		}
	}, struct{}{})
}
