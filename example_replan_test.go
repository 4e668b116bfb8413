package cairn_test

import (
	"context"
	"fmt"
	"log"

	"github.com/cairn-planner/cairn"
	"github.com/cairn-planner/cairn/pddl"
	"github.com/cairn-planner/cairn/pddl/validate"
)

var house = pddl.Source{Name: "house.pddl", Text: []byte(`
	(define (domain house)
	  (:predicates (in ?room) (door ?from ?to))
	  (:action go :parameters (?from ?to)
	    :precondition (and (in ?from) (door ?from ?to)) :effect (and (not (in ?from)) (in ?to))))
	(define (problem errand) (:domain house)
	  (:objects dock hall yard kitchen)
	  (:init (in dock) (door dock hall) (door hall kitchen) (door hall yard) (door yard kitchen))
	  (:goal (in kitchen)))`)}

// drive stands for a robot. If a step fails, it returns what the sensors saw.
func drive(step string) (surprises []string) {
	action, rooms := pddl.Split(step)
	if rooms[0] == "hall" && rooms[1] == "kitchen" {
		fmt.Println("the kitchen door is locked")
		return []string{"(not (door hall kitchen))"}
	}
	fmt.Println(action, "to", rooms[1])
	return nil
}

// A robot plans, acts, and plans again after a surprise.
func ExampleSolveTask() {
	ctx := context.Background()
	task, _, err := pddl.Parse(ctx, house, house)
	if err != nil {
		log.Fatal(err)
	}
	for belief := validate.NewReplay(task); !belief.AtGoal(); {
		result, err := cairn.SolveTask(ctx, belief.Task(), cairn.Options{})
		if err != nil || result.Status != cairn.Solved {
			log.Fatal(result.Status, err, result.Reason)
		}
		fmt.Println("plan:", result.Plan.Steps)
		for _, step := range result.Plan.Steps {
			if surprises := drive(step); surprises != nil {
				if task, err = belief.Task().WithFacts(surprises...); err != nil {
					log.Fatal(err)
				}
				belief = validate.NewReplay(task)
				break
			}
			if err := belief.Apply(step); err != nil {
				log.Fatal(err)
			}
		}
	}
	// Output:
	// plan: [(go dock hall) (go hall kitchen)]
	// go to hall
	// the kitchen door is locked
	// plan: [(go hall yard) (go yard kitchen)]
	// go to yard
	// go to kitchen
}

// A replay answers questions about each state on the way.
func Example_replay() {
	ctx := context.Background()
	task, _, err := pddl.Parse(ctx, house, house)
	if err != nil {
		log.Fatal(err)
	}
	replay := validate.NewReplay(task)
	fmt.Println(replay.Apply("(go dock hall)"))
	fmt.Println(replay.Holds("(in hall)"))
	fmt.Println(replay.Applicable(ctx))
	fmt.Println(replay.Apply("(go yard kitchen)"))
	// Output:
	// <nil>
	// true <nil>
	// [(go hall kitchen) (go hall yard)] <nil>
	// step 2, (go yard kitchen): the precondition (in yard) does not hold
}

// An executor may start a step as soon as those that it comes after are done.
func ExampleOptions_dependencies() {
	result, err := cairn.Solve(context.Background(), domain, problem, cairn.Options{Dependencies: true})
	if err != nil {
		log.Fatal(err)
	}
	for i, step := range result.Plan.Steps {
		fmt.Println(i, step, "after", result.Plan.Dependencies.After(i))
	}
	// Output:
	// 0 (pull-on left) after []
	// 1 (pull-on right) after []
	// 2 (lace-up left) after [0]
	// 3 (lace-up right) after [1]
}
