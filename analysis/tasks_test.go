package analysis

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/cairn-planner/cairn/internal/tasktest"
)

// propositional writes a task whose atoms have no arguments, and declares them.
func propositional(initial, goal string, actions ...string) tasktest.Text {
	body := strings.Join(actions, "\n")
	atoms := regexp.MustCompile(`\(\w+\)`).FindAllString(initial+goal+body, -1)
	slices.Sort(atoms)
	return tasktest.Text{
		Domain: fmt.Sprintf("(define (domain d) (:requirements :adl) (:predicates %s) %s)",
			strings.Join(slices.Compact(atoms), " "), body),
		Problem: fmt.Sprintf("(define (problem p) (:domain d) (:init %s) (:goal (and %s)))", initial, goal),
	}
}

// threeBlocks is the task of Section 3.1, in which no block is stacked on itself.
func threeBlocks(goal string) tasktest.Text {
	return tasktest.Text{
		Domain: `(define (domain blocks) (:requirements :adl)
			(:predicates (clear ?x) (on-table ?x) (arm-empty) (holding ?x) (on ?x ?y))
			(:action pickup :parameters (?x) :precondition (and (clear ?x) (on-table ?x) (arm-empty))
				:effect (and (holding ?x) (not (clear ?x)) (not (on-table ?x)) (not (arm-empty))))
			(:action putdown :parameters (?x) :precondition (holding ?x)
				:effect (and (clear ?x) (arm-empty) (on-table ?x) (not (holding ?x))))
			(:action stack :parameters (?x ?y) :precondition (and (clear ?y) (holding ?x) (not (= ?x ?y)))
				:effect (and (arm-empty) (clear ?x) (on ?x ?y) (not (clear ?y)) (not (holding ?x))))
			(:action unstack :parameters (?x ?y) :precondition (and (on ?x ?y) (clear ?x) (arm-empty))
				:effect (and (holding ?x) (clear ?y) (not (on ?x ?y)) (not (clear ?x)) (not (arm-empty)))))`,
		Problem: `(define (problem three) (:domain blocks) (:objects a b c)
			(:init (arm-empty) (on-table a) (on-table b) (on-table c) (clear a) (clear b) (clear c))
			(:goal (and ` + goal + `)))`,
	}
}
