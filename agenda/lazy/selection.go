package lazy

import (
	"slices"

	"github.com/cairn-planner/cairn/internal/limit"
	"github.com/cairn-planner/cairn/pddl/lifted"
)

// A selector widens an excerpt, wave by wave, with the objects that may help to reach some targets. It follows
// links from the objects that it has, and takes only a few of the many that a link may offer: one plane is as
// good as another. A selection is a guess, and the next wave is larger.
type selector struct {
	state   *lifted.State
	meter   *limit.Meter
	excerpt *lifted.Excerpt
	kinds   []lifted.Literal // a target of each kind that has been met
	chains  []chain          // by kind

	links   []activeLink
	waves   int
	breadth int // the matches to take for one link and object

	binding    lifted.Binding
	candidates []candidate
	objects    []lifted.Object // of the candidates
}

type activeLink struct {
	*link
	followed int // the objects of the excerpt that it has been followed from
	taken    int // the matches that it has brought in
}

type candidate struct{ lacks, first, end int }

// lookAhead is how many matches are looked at for each one that is taken.
const lookAhead = 32

// maxKinds bounds the kinds of target whose links are kept.
const maxKinds = 64

// start begins the selection for some targets, whose objects are in the excerpt.
func (s *selector) start(targets []lifted.Literal) {
	s.links, s.waves, s.breadth = s.links[:0], 0, len(targets)
	for i, target := range targets {
		if !slices.ContainsFunc(targets[:i], func(other lifted.Literal) bool { return s.excerpt.SameKind(target, other) }) {
			links := s.chainFrom(target).links
			for j := range links {
				s.links = append(s.links, activeLink{link: &links[j]})
			}
		}
	}
}

func (s *selector) chainFrom(target lifted.Literal) chain {
	kind := slices.IndexFunc(s.kinds, func(other lifted.Literal) bool { return s.excerpt.SameKind(target, other) })
	if kind < 0 {
		if len(s.kinds) == maxKinds {
			s.kinds, s.chains = s.kinds[:0], s.chains[:0]
		}
		kind, s.kinds, s.chains = len(s.kinds), append(s.kinds, target), append(s.chains, findChain(s.meter, s.state, target))
	}
	return s.chains[kind]
}

// widen adds the next wave, and reports whether anything was left to add.
func (s *selector) widen() bool {
	for before := len(s.excerpt.Objects()); s.meter.Err() == nil; {
		deeper := false
		for i := range s.links {
			if l := &s.links[i]; l.depth > s.waves {
				deeper = true
			} else {
				s.follow(l)
			}
		}
		if s.waves++; len(s.excerpt.Objects()) > before {
			return true
		}
		if deeper {
			continue
		}
		if s.breadth > 2*s.state.NumAtoms()+s.state.Task().NumObjects() {
			return false
		}
		s.breadth *= 2
		for i := range s.links {
			s.links[i].followed, s.links[i].taken = 0, 0
		}
	}
	return false
}

func (s *selector) follow(l *activeLink) {
	s.binding = l.schema.Unbound(s.binding[:0])
	if l.from == noSlot {
		if l.followed == 0 {
			s.take(l)
		}
		l.followed = 1
		return
	}
	// Static links lead along roads, however far. Those that change bring things to use, of which a few will do.
	isStatic := s.state.Task().IsStatic(l.pattern.Predicate())
	for end := len(s.excerpt.Objects()); l.followed < end; l.followed++ {
		object := s.excerpt.Objects()[l.followed]
		if l.schema.Domain(l.from).Has(object) && (isStatic || l.taken < 2*s.breadth) {
			s.binding[l.from] = object
			s.take(l)
		}
	}
}

// take adds the objects of a link's best few matches.
func (s *selector) take(l *activeLink) {
	if l.pattern == nil {
		members := l.schema.Domain(l.to[0]).Members()
		s.excerpt.Add(members[:min(s.breadth, len(members))]...)
		return
	}
	s.candidates, s.objects = s.candidates[:0], s.objects[:0]
	matches, perfect := s.state.Match(l.pattern, s.binding), 0
	for looks := lookAhead * s.breadth; looks > 0 && perfect < s.breadth && matches.Next(); looks-- {
		if lacks, possible := s.judge(l.link); possible {
			first := len(s.objects)
			s.objects, _ = l.pattern.AppendArguments(s.objects, s.binding)
			if s.candidates = append(s.candidates, candidate{lacks, first, len(s.objects)}); lacks == 0 {
				perfect++
			}
		}
	}
	matches.Close()
	slices.SortStableFunc(s.candidates, func(a, b candidate) int { return a.lacks - b.lacks })
	for _, c := range s.candidates[:min(s.breadth, len(s.candidates))] {
		if objects := s.objects[c.first:c.end]; !s.excerpt.HasAll(objects) {
			s.excerpt.Add(objects...)
			l.taken++
		}
	}
	s.meter.Charge(16)
}

// judge counts the schema's other conditions on the objects of a match that nothing meets now. If a static one
// is among them, the match is of no use.
func (s *selector) judge(l *link) (lacks int, possible bool) {
	for _, slot := range l.known {
		if !s.excerpt.Has(s.binding[slot]) {
			return 0, false
		}
	}
	s.meter.Charge(8 * (1 + len(l.checks)))
	for _, p := range l.checks {
		if matches := s.state.Match(p, s.binding); matches.Len() > 0 {
			continue
		}
		if lacks++; s.state.Task().IsStatic(p.Predicate()) {
			return 0, false
		}
	}
	return lacks, true
}
