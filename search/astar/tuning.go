package astar

// million is an amount of work that takes a few milliseconds.
const million = 1 << 20

// The tuned numbers of the prover. Work is counted on a limit.Meter.
const (
	// Work that plain A* gets before anything is prepared. It ends small tasks in that.
	plainWork, plainWorkPerEffect = 1 * million, 200

	// Work of one turn of a search.
	turn = 64 << 10

	// Work that is added to each side when the searches are compared, so that the first moments decide little.
	warmUp = 2 * million
	// LM-cut gets as much work as the patterns if it leads by this factor, since they learn and it does not.
	patternHandicap = 1.5
	// The work of LM-cut for each unit that the patterns get. Their bound starts low and may then overtake quickly.
	leastForCuts, mostForCuts = 1.0 / 16, 2

	// The search between two lessons of the patterns, in eighths of the work of the last one.
	shortestPause, longestPause = 6, 32

	// Work that pruning by mutexes, and the search for symmetries, may take: a fraction of a second each.
	mutexBudget, symmetryBudget = 100 * million, 200 * million

	// Expansions are partial while at most 1/this of them need a second one, or there have been no more than so many.
	reexpansionShare, reexpansionTrial = 2, 1000

	// Stubborn sets are given up if, in so many expansions, they prune less than 1/this of the actions.
	stubbornTrial, stubbornShare = 200, 10
)
