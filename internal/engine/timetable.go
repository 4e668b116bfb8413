package engine

import "github.com/cairn-planner/cairn/pddl/lifted"

// A timetable says when the strategies join a race, and how long they persist.
type timetable struct {
	climbing, probes, subtasks, longSearches, liftedSearch, beside, grounder pace

	patience     int64 // the work that a short search may spend without a better estimate
	subtaskTries int
	decomposes   bool
}

// beforeGrounding has the agenda go first in a world of many objects, and the grounder otherwise.
func (e *Engine) beforeGrounding(task *lifted.Task) timetable {
	t := timetable{
		subtasks:     pace{boost: agendaBoost, eager: true, free: allowancePerObject * int64(task.NumObjects())},
		liftedSearch: pace{delay: firstWayHeadStart},
		subtaskTries: 1,
	}
	isHuge := lifted.GroundSize(e.parsed) > hugeTask
	if isHuge {
		t.grounder.shares = hugeTaskShare
	}
	if !e.settings.NoAgenda && (e.settings.NoGrounding || task.NumObjects() >= manyObjects) {
		t.grounder.delay = firstWayHeadStart
		return t
	}
	t.subtasks.delay = firstWayHeadStart
	if isHuge {
		t.grounder.free = firstWayHeadStart
	}
	return t
}

// afterGrounding has hill-climbing go first. Where that takes long, the others join in. If the strategies on the schemas
// have raced the grounder, they would begin by repeating that work, so the others get as much first.
func (e *Engine) afterGrounding() timetable {
	effects := int64(e.ground.NumEffects())
	start, wait := headStart+headStartPerEffect*effects, patience+patiencePerEffect*effects
	setup := max(e.groundWork, setupPerSchema*int64(e.numSchemas))
	decomposed := e.settings.Only == nil && decomposes(e.ground, e.agenda)
	if decomposed {
		start += decomposedHeadStartPerEffect * effects
	}
	t := timetable{
		climbing:     pace{eager: true},
		probes:       pace{delay: start},
		subtasks:     pace{delay: start + max(wait/subtaskDelayShare, setup), boost: agendaBoost},
		longSearches: pace{delay: start + longSearchDelay*wait},
		liftedSearch: pace{delay: start + max(ungroundedDelay*wait, setup)},
		beside:       pace{delay: headStart},

		patience: wait, subtaskTries: subtaskTries, decomposes: decomposed,
	}
	if effects >= manyEffects {
		if t.liftedSearch.shares = ungroundedShares; len(e.ground.Goal()) >= goalsForSubtaskShares {
			t.subtasks.shares = ungroundedShares
		}
	}
	return t
}
