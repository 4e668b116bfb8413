package engine

// million is an amount of work that takes a few milliseconds.
const million = 1 << 20

// The tuned numbers of the default strategies. Work is counted on a limit.Meter. "Per effect" is for each
// effect of the ground task, to which the cost of one estimate is in proportion.
const (
	// Work that hill-climbing gets to itself. It ends most easy tasks in that, before the others take memory.
	headStart, headStartPerEffect = million / 2, 10
	// More such work, per effect, where the agenda decomposes. That is linear in the task if it works at all.
	decomposedHeadStartPerEffect = 1000

	// A strategy gets so many times its share while it makes progress, and can save up so much work.
	progressBoost, mostFreeWork = 3, 24 * million
	// Progress counts once the first estimate has fallen by 1/this.
	promisingFall = 6
	// The boost of the agenda on subtasks, and of hill-climbing that is deep into the agenda.
	agendaBoost = 8

	// Work that a short search may spend without a better estimate: about 200 estimates of a large task.
	patience, patiencePerEffect = 8 * million, 200
	// It also gets 1/this of the work that its best estimate took, since a long climb has long plateaus.
	stallShare = 2

	// Patiences after the head start at which the long searches join in. The first probes often win by then.
	longSearchDelay = 2

	// Each probe has 1/this more patience than the one before, so that in the end any plateau is crossed.
	patienceGrowth = 8
	// Probes after which success is rare. Each later one first sits out a while, in favour of the others.
	earlyProbes = 8
	// Patiences that a late probe sits out.
	lateProbePause = 3

	// Patiences after the head start at which the search without grounding joins in. Its plans tend to be dearer.
	ungroundedDelay = 1
	// The agenda on subtasks waits for only 1/this of a patience.
	subtaskDelayShare = 8
	// Effects from which each ground estimate is so dear that the search without grounding gets several shares.
	manyEffects, ungroundedShares = 100_000, 3
	// Goals from which the agenda on subtasks gets as many then. With fewer, its subtasks are hardly smaller than the task.
	goalsForSubtaskShares = 16
	// Tries of the agenda on subtasks. It mostly succeeds at once, or never.
	subtaskTries = 3
	// Work for the first search in a subtask, and the least per effect for a later one.
	firstSubtaskProbe, subtaskProbePerEffect = million / 2, 50
	// Searches in a subtask after which one spares the goals that hold.
	triesBeforeSparing = 2
	// Work for each solved subtask that it is not charged with, so that steady progress keeps the others waiting.
	subtaskAllowance = million / 4

	// Shortages of memory after which a search starts afresh. The complete one and the grounder hold out longer.
	firstToShrink, lastToShrink = 1, 4
	// Work after which a width search starts afresh, before its states fill a few gigabytes.
	widthRestart = 12_000 * million

	// Work that pruning by mutexes may take: a fraction of a second.
	mutexBudget = 48 * million
	// Its expected work per effect is this much for each word of a row of facts, and for as many words besides.
	mutexWorkPerWord, mutexExtraWords = 16, 8
	// Budgets of expected work from which pruning is not tried, as it would not finish its first pass.
	hopelessPruning = 4
	// Percent of the actions that must be pruned for a copy of the task to pay.
	worthwhilePruning = 1

	// Entries from which an agenda is deep enough to be followed goal by goal.
	deepAgenda = 3
	// At least 1/this of its goals must have a predecessor, or the order says too little.
	orderedShare = 3
	// Goals from which whole entries are too large to climb, whatever each goal needs.
	manyGoals = 100
	// With fewer, so many goals are sampled, and each may need 1/fewActions of the actions.
	sampledGoals, fewActions = 8, 4
)

// The tuned numbers of the choice between grounding the whole task and doing without.
const (
	// Estimated actions below which a task is grounded at once: that takes about 20 ms.
	smallTask = 30_000
	// Objects from which the agenda goes first, as a subtask is then a tiny part of the world.
	manyObjects = 600
	// Work that the first way gets to itself. With fewer objects the estimate is often far too high, and
	// grounding ends within this.
	firstWayHeadStart = 4 * million
	// Work for each object that the agenda is not charged with, for the indexes that the first subtasks build.
	allowancePerObject = 2000
	// Work for each schema that a strategy on the schemas does, uncounted, before its first step. It waits that long.
	setupPerSchema = 2000
	// Estimated actions that would not fit in memory. Grounding then gets only part of a share after its head start.
	hugeTask, hugeTaskShare = 100_000_000, 0.125
)
