package lifted

import "slices"

// A Generator lists the steps that apply in a State, whatever that holds at the time.
type Generator struct {
	state   *State
	settled []bool // by atom; false between calls
}

// NewGenerator returns a generator for the state.
func (s *State) NewGenerator() *Generator { return &Generator{state: s} }

// Steps calls yield for the applicable steps.
func (g *Generator) Steps(yield func(Step) bool) {
	for _, schema := range g.state.task.schemas {
		binding := schema.Unbound(nil)
		if !g.state.Solve(schema, &schema.Precondition, binding, func() bool { return yield(Step{schema, binding}) }) {
			return
		}
	}
}

// AppendChanges appends the literals that a step would make true and that are false now, each once.
func (g *Generator) AppendChanges(changes []Literal, step Step) []Literal {
	s := g.state
	s.collectEffects(step)
	g.settled = slices.Grow(g.settled, len(s.atoms)-len(g.settled))[:len(s.atoms)]
	for _, value := range [...]bool{true, false} { // an add wins
		for _, l := range s.pending {
			if l.Value() == value && !g.settled[l.Atom()] {
				if g.settled[l.Atom()] = true; !s.Holds(l) {
					changes = append(changes, l)
				}
			}
		}
	}
	for _, l := range s.pending {
		g.settled[l.Atom()] = false
	}
	return changes
}
