package ground

import (
	"slices"
	"strings"

	"github.com/cairn-planner/cairn/internal/packed"
	"github.com/cairn-planner/cairn/pddl/internal/model"
)

type (
	atomID     int32 // numbers the reachable atoms, predicate by predicate
	instanceID int32 // numbers the reachable actions, schema by schema
)

// noAtom is the atom of a fact that stands for a disjunction.
const noAtom atomID = -1

// names rebuilds names for output. All tasks that stem from one grounding share it.
type names struct {
	model            *model.Task
	atoms, instances []packed.Table[model.ObjectID] // by predicate and by schema
	firstAtom        []atomID                       // with the total at the end
	firstInstance    []instanceID                   // likewise

	lacksCostValues bool // see Task.LacksCostValues
}

func newNames(l *lifted) *names {
	n := &names{model: l.model, firstAtom: []atomID{0}, firstInstance: []instanceID{0}}
	for i, p := range l.predicates {
		n.atoms = append(n.atoms, p.atoms.Table)
		n.firstAtom = append(n.firstAtom, n.firstAtom[i]+atomID(p.atoms.Len()))
	}
	for i, s := range l.schemas {
		n.instances = append(n.instances, s.instances.Table)
		n.firstInstance = append(n.firstInstance, n.firstInstance[i]+instanceID(s.instances.Len()))
	}
	return n
}

// ActionName returns an action as a plan step, like "(stack a b)".
func (t *Task) ActionName(a Action) string {
	n := t.names
	schema, i := locate(n.firstInstance, t.instanceOf[a])
	return n.model.Call(n.model.Actions[schema].Name, n.instances[schema].At(i))
}

// Follow returns the actions of a valid plan whose steps are given by their names. It leaves out the steps that
// the task does not have, since they cannot help the goal.
func (t *Task) Follow(steps []string) (plan []Action) {
	if len(steps) == 0 {
		return nil
	}
	sim, state := t.NewSimulator(), t.Initial()
	for _, candidates := range t.actionsNamed(steps) {
		if i := slices.IndexFunc(candidates, func(a Action) bool { return state.HoldsAll(t.Precondition(a)) }); i >= 0 {
			plan = append(plan, candidates[i])
			sim.Apply(state, candidates[i], state)
		}
	}
	return plan
}

// actionsNamed returns the actions for each of some names, from one pass over the task.
func (t *Task) actionsNamed(steps []string) [][]Action {
	n := t.names
	byName := make(map[string][]Action, len(steps))
	for _, step := range steps {
		byName[step] = nil
	}
	var name []byte
	for a, instance := range t.instanceOf {
		schema, i := locate(n.firstInstance, instance)
		name = n.model.AppendCall(name[:0], n.model.Actions[schema].Name, n.instances[schema].At(i))
		if known, isStep := byName[string(name)]; isStep {
			byName[string(name)] = append(known, Action(a))
		}
	}
	actions := make([][]Action, len(steps))
	for i, step := range steps {
		actions[i] = byName[step]
	}
	return actions
}

// FactName returns a fact as PDDL, like "(on a b)" or "(not (clear a))". A long disjunction is cut
// short with "...".
func (t *Task) FactName(f Fact) string {
	room := maxNamedFacts
	return t.factName(f, &room)
}

// FactNamed returns the fact that FactName gives a name to, in any case and spacing. There is none for an
// atom that never changes, or that does not matter to the goal.
func (t *Task) FactNamed(name string) (f Fact, found bool) {
	key := func(name string) string { return strings.Join(model.Tokens(name), " ") }
	f, found = (*t.factsByName.get(func() map[string]Fact {
		facts := make(map[string]Fact, t.numFacts)
		for f := range t.numFacts {
			facts[key(t.FactName(f))] = f
		}
		return facts
	}))[key(name)]
	return f, found
}

// maxNamedFacts bounds the name of a disjunction.
const maxNamedFacts = 24

func (t *Task) factName(f Fact, room *int) string {
	*room--
	n := t.names
	switch {
	case t.IsNegation(f):
		return "(not " + t.factName(t.opposite[f], room) + ")"
	case t.atomOf[f] == noAtom:
		return joinNames("or", t.Definers(f), room, func(r Rule) string {
			return joinNames("and", t.bodies.At(int(r)), room, func(f Fact) string { return t.factName(f, room) })
		})
	}
	predicate, i := locate(n.firstAtom, t.atomOf[f])
	return n.model.Call(n.model.Predicates[predicate].Name, n.atoms[predicate].At(i))
}

func joinNames[T any](connective string, parts []T, room *int, name func(T) string) string {
	if len(parts) == 1 {
		return name(parts[0])
	}
	words := []string{connective}
	for _, part := range parts {
		if *room <= 0 {
			words = append(words, "...")
			break
		}
		words = append(words, name(part))
	}
	return "(" + strings.Join(words, " ") + ")"
}

// locate returns the run that a number falls in, and its place there.
func locate[T ~int32](firsts []T, number T) (run, place int) {
	after, _ := slices.BinarySearch(firsts, number+1)
	return after - 1, int(number - firsts[after-1])
}
