package liftedsearch

import (
	"github.com/cairn-planner/cairn/internal/hashing"
	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/lifted"
)

// explorer is for tasks where estimates mislead. A novel step starts a region, which is searched breadth first on
// its own. The schemas of those steps take turns, so that one with few steps, such as the move of an agent, is not
// drowned by one with many. It drops no state, so it is complete.
type explorer struct {
	expander
	regions []region
	open    []packed.IntHeap[int32] // by schema, and then for the root: the numbers of the regions with states left, least searched first
	turn    int
	queued  nodeSet
	novelty novelty
	pairs   [][][2]int // by schema: the slots whose objects make a step novel
}

type region struct {
	states []nodeID // oldest first
	key    int      // the unmet goals of its first state, plus the turns that it has had
}

// regionTurn is how many states a region expands in a row. They lie close together, so moving between them is cheap.
const regionTurn = 16

func newExplorer(w *world) *explorer {
	s := &explorer{expander: newExpander(w), open: make([]packed.IntHeap[int32], len(w.schemas)+1), novelty: newNovelty(w.meter, atomBits)}
	for _, schema := range w.Task().Schemas() {
		s.pairs = append(s.pairs, s.pairsOf(schema))
	}
	s.queued.Insert(root)
	s.startRegion(&s.open[len(w.schemas)], root)
	return s
}

// pairsOf pairs each variable with itself. It pairs two if they have no more values together than there are
// objects, as the coordinates of a place do.
func (s *explorer) pairsOf(schema *lifted.Schema) (pairs [][2]int) {
	slots := schema.Precondition.Variables
	for i, x := range slots {
		for _, y := range slots[:i+1] {
			if x == y || len(schema.Domain(x).Members())*len(schema.Domain(y).Members()) <= s.Task().NumObjects() {
				pairs = append(pairs, [2]int{x, y})
			}
		}
		s.meter.Charge(i)
	}
	return pairs
}

// isNovel records a step, and reports whether one of its pairs is new for that number of unmet goals.
func (s *explorer) isNovel(step lifted.Step, unmet int) (novel bool) {
	schema := s.schemas[step.Schema]
	class := hashOf(unmet, schema)
	for i, pair := range s.pairs[schema] {
		if s.novelty.insert(hashing.Mix(class+uint64(i)) + hashOf(step.Binding[pair[0]], step.Binding[pair[1]])) {
			novel = true
		}
	}
	s.meter.Charge(3 * len(s.pairs[schema]))
	return novel
}

func (s *explorer) startRegion(open *packed.IntHeap[int32], id nodeID) {
	open.Push(s.unmet(id), int32(len(s.regions)))
	s.regions = append(packed.Grow(s.regions, 1), region{[]nodeID{id}, s.unmet(id)})
}

func (s *explorer) advance() status {
	for range s.open {
		s.meter.Charge(1)
		if s.turn = (s.turn + 1) % len(s.open); s.open[s.turn].Len() > 0 {
			s.searchRegion(&s.open[s.turn])
			return running
		}
	}
	return exhausted
}

// searchRegion gives the first region of a queue its turn.
func (s *explorer) searchRegion(open *packed.IntHeap[int32]) {
	_, number := open.Pop()
	r, end := s.regions[number], s.meter.Spent()+turnWork
	for i := 0; i < regionTurn && len(r.states) > 0 && !s.isOver() && s.meter.Spent() < end; i++ {
		s.visit(r.states[0])
		if r.states = r.states[1:]; s.isSymmetricDuplicate() {
			continue
		}
		s.countState()
		complete := s.expand(func(step lifted.Step, changes []lifted.Literal) {
			id := s.child(step, changes)
			if !s.queued.Insert(id) {
				return
			}
			if s.isNovel(step, s.unmet(id)) {
				s.startRegion(&s.open[s.schemas[step.Schema]], id)
			} else {
				r.states = append(r.states, id)
			}
		})
		if !complete {
			r.states = append(r.states, s.current)
		}
	}
	if r.key++; len(r.states) > 0 {
		open.Push(r.key, number)
	}
	s.regions[number] = r
}
