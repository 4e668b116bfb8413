package improve

import (
	"github.com/cairn-planner/cairn/internal/feature"
	"github.com/cairn-planner/cairn/search/internal/space"
)

// The features under which each way to improve a plan is sound. On any other task it leaves the plan as it is.
const (
	// eliminationAccepts is where an action that changes no fact does nothing.
	eliminationAccepts = feature.Classical
	// improverAccepts is where a plan costs the sum of its steps, and a search that runs out of states is a proof.
	improverAccepts = feature.Classical & space.Accepts
	// gatherAccepts is where the facts that steps read and write show all that they have to do with each other.
	gatherAccepts = feature.Negation | feature.ConditionalEffects | feature.ActionCosts | feature.StateDependentCosts
	// tripsAccept is where a step without conditional effects is a trips.Op. The plan must have only such steps.
	tripsAccept = feature.Negation | feature.ConditionalEffects | feature.ActionCosts
	// liftedTripsAccept is where a plain step is a trips.Op. The plan must be plain.
	liftedTripsAccept = feature.Classical &^ feature.StateDependentCosts
)
