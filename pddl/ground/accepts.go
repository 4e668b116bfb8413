package ground

import "github.com/cairn-planner/cairn/internal/feature"

// The features under which each stage of grounding is sound. A task that has others is refused by the first
// stage, and passes through the later ones unchanged.
const (
	// Instantiation knows every kind of condition and effect. It leaves out the atoms and instances that are out of
	// reach when deletes are ignored, and takes a goal that needs one of them for a proof that there is no plan.
	instantiationAccepts = feature.Classical

	// An action that changes no fact is dropped: a state is its facts, and no cost is negative.
	idleActionsAccept = feature.Classical

	// Mutex groups are proved by induction over the steps, which alone change atoms. They rule out actions, and
	// states are packed by them.
	groupsAccept = feature.Classical

	// Simplification removes what is out of reach when deletes are ignored, and folds the facts that cannot
	// change. It takes a goal that is out of reach for a proof that there is no plan.
	simplificationAccepts = feature.Classical

	// Relevance removes the actions that no chain of conditions and surcharges links to the goal.
	relevanceAccepts = feature.Classical
)
