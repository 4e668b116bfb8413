package pddl

// Features beyond classical planning that are met in more than one place.
const (
	numericFluents  = "numeric fluents"
	objectFluents   = "object fluents (functions whose values are objects)"
	durativeActions = "durative actions"
	constraints     = "trajectory constraints"
	hierarchies     = "hierarchical tasks and action expansions"
	uncertainty     = "uncertain states, sensing and non-deterministic effects"
)

// featureOfSection names the feature of a section or of an action's part, or returns "".
func featureOfSection(keyword string) string {
	switch keyword {
	case ":durative-action", ":duration":
		return durativeActions
	case ":constraints":
		return constraints
	case ":safety":
		return "safety constraints"
	case ":process", ":event":
		return "processes and events"
	case ":task", ":tasks", ":method", ":htn", ":expansion", ":maintain", ":only-in-expansions":
		return hierarchies
	case ":extends":
		return "domains that extend others (:extends)"
	case ":situation":
		return "named situations (:situation)"
	case ":domain-variables":
		return numericFluents
	case ":observe", ":sensor":
		return uncertainty
	case ":goal-reward", ":horizon":
		return "rewards and horizons"
	case ":agent", ":private":
		return "multi-agent tasks"
	}
	return ""
}

// featureOfOperator names the feature of a word that starts a formula, or returns "". A declared
// predicate of the same name comes first.
func featureOfOperator(word string) string {
	switch word {
	case "<", "<=", ">", ">=", "increase", "decrease", "assign", "scale-up", "scale-down", "change":
		return numericFluents
	case "preference":
		return "preferences"
	case "always", "sometime", "within", "at-most-once", "sometime-after", "sometime-before",
		"always-within", "hold-during", "hold-after":
		return constraints
	case "oneof", "unknown":
		return uncertainty
	case "probabilistic":
		return "probabilistic effects"
	case "at", "over":
		return "timed initial literals and temporal conditions"
	}
	return ""
}
