package pattern

import (
	"github.com/cairn-planner/cairn/heuristic"
	"github.com/cairn-planner/cairn/pddl/ground"
)

// A database is a projection with its tables of distances: one for each partition that gives it costs.
type database struct {
	*projection
	tables []table
	alone  []int32 // the distances under the full costs
	needs  []int32 // by label, for those
	stolen float64 // how much of that the other databases need too

	rank  int32 // in the current state
	state abstractState
	dirty bool // state is not that of rank yet
}

type table struct {
	partition int32
	distances []int32
}

// lookup keeps the sum of each partition for a current state. A search moves between similar states, so it
// visits only the databases whose variables change.
type lookup struct {
	coding    *encoding
	databases []*database
	uses      [][]use // by variable

	current ground.State
	values  []value // by variable
	sums    []int64 // by partition, without the databases that are dead
	dead    int

	changes []ground.Fact
	dirty   []*database
	work    int
}

type use struct {
	database *database
	stride   int32
}

func newLookup(c *encoding) lookup {
	l := lookup{coding: c, uses: make([][]use, len(c.variables)), current: c.task.Initial()}
	for v := range c.variables {
		l.values = append(l.values, c.valueIn(l.current, variableID(v)))
	}
	return l
}

func (l *lookup) newDatabase(p *projection) *database {
	rank := p.rankOf(l.coding, l.current)
	return &database{projection: p, rank: rank, state: p.stateAt[rank]}
}

// addDatabase takes on a database that has no tables, and was made in the current state.
func (l *lookup) addDatabase(d *database) {
	l.databases = append(l.databases, d)
	for i, v := range d.pattern {
		l.uses[v] = append(l.uses[v], use{d, d.strides[i]})
	}
	l.count(d, 1)
}

// addPartition takes the distances by database. Those that are all 0 may be nil.
func (l *lookup) addPartition(tables [][]int32) {
	partition := len(l.sums)
	l.sums = append(l.sums, 0)
	for i, distances := range tables {
		if d := l.databases[i]; distances != nil {
			l.count(d, -1)
			d.tables = append(d.tables, table{int32(partition), distances})
			l.count(d, 1)
		}
	}
}

// count adds a database to the sums, or takes it out.
func (l *lookup) count(d *database, sign int64) {
	if d.state == dead {
		l.dead += int(sign)
		return
	}
	for _, t := range d.tables {
		l.sums[t.partition] += sign * int64(t.distances[d.state])
	}
}

func (l *lookup) moveTo(state ground.State) {
	c := l.coding
	l.changes = state.AppendChanges(l.changes[:0], l.current)
	l.current.CopyFrom(state)
	for _, f := range l.changes {
		if c.task.IsNegation(f) || c.task.IsDerived(f) {
			break
		}
		if v := c.variableOf[f]; state.Holds(f) {
			l.assign(v, c.valueOf[f])
		} else if l.values[v] == c.valueOf[f] {
			l.assign(v, c.variables[v].none())
		}
	}
	for _, d := range l.dirty {
		from, to := d.state, d.stateAt[d.rank]
		if d.dirty = false; from == dead || to == dead {
			l.count(d, -1)
			d.state = to
			l.count(d, 1)
			continue
		}
		for _, t := range d.tables {
			l.sums[t.partition] += int64(t.distances[to] - t.distances[from])
		}
		d.state, l.work = to, l.work+4+len(d.tables)
	}
	l.dirty, l.work = l.dirty[:0], l.work+10+len(l.sums)/2
}

func (l *lookup) assign(v variableID, x value) {
	change := int32(x - l.values[v])
	l.values[v] = x
	for _, u := range l.uses[v] {
		d := u.database
		if d.rank += change * u.stride; !d.dirty {
			d.dirty, l.dirty = true, append(l.dirty, d)
		}
	}
}

// estimate returns the highest sum for the current state, or heuristic.DeadEnd.
func (l *lookup) estimate() int32 {
	if l.dead > 0 {
		return heuristic.DeadEnd
	}
	var highest int64
	for _, sum := range l.sums {
		highest = max(highest, sum)
	}
	return int32(min(highest, maxDistance))
}
