package sexpr

// The symbols that every table starts with, so that readers can switch on them.
const (
	Define Symbol = iota
	Domain
	Problem
	Dash
	Either
	Object
	Number
	And
	Or
	Not
	Imply
	Exists
	ForAll
	When
	Equals
	Plus
	Increase
	TotalCost
	TotalTime
	Minimize

	// Parts of an action or axiom.
	Parameters
	Vars
	Precondition
	Effect
	Context
	Implies

	// Sections, which only ever stand directly inside a definition.
	Requirements
	Types
	Constants
	Predicates
	Functions
	Timeless
	Action
	DurativeAction
	Derived
	Axiom
	Constraints
	DomainName
	Objects
	Init
	Goal
	Metric
	Length

	keywordCount
)

var keywords = [keywordCount]string{
	Define: "define", Domain: "domain", Problem: "problem",
	Dash: "-", Either: "either", Object: "object", Number: "number",
	And: "and", Or: "or", Not: "not", Imply: "imply", Exists: "exists", ForAll: "forall", When: "when",
	Equals: "=", Plus: "+", Increase: "increase",
	TotalCost: "total-cost", TotalTime: "total-time", Minimize: "minimize",

	Parameters: ":parameters", Vars: ":vars", Precondition: ":precondition", Effect: ":effect",
	Context: ":context", Implies: ":implies",

	Requirements: ":requirements", Types: ":types", Constants: ":constants", Predicates: ":predicates",
	Functions: ":functions", Timeless: ":timeless", Action: ":action", DurativeAction: ":durative-action",
	Derived: ":derived", Axiom: ":axiom", Constraints: ":constraints", DomainName: ":domain",
	Objects: ":objects", Init: ":init", Goal: ":goal", Metric: ":metric", Length: ":length",
}

func (s Symbol) isSection() bool { return s >= Requirements && s < keywordCount }
