import unittest
from fractions import Fraction
from typing import Any

import unified_planning.shortcuts as up
from unified_planning.engines import FailedValidationReason, PlanGenerationResultStatus as Status
from unified_planning.engines import SequentialPlanValidator, ValidationResultStatus
from unified_planning.plans import SequentialPlan

import up_cairn

up_cairn.register()


def route(*tolls: tuple[int, int, int | Fraction]) -> up.Problem:
    """Go from place 0 to place 2. Some names are no PDDL names."""
    place = up.UserType("Place")
    problem = up.Problem("route")
    places = [problem.add_object(name, place) for name in ("Main St.", "main st?", "3rd")]
    at = problem.add_fluent("at", up.BoolType(), default_initial_value=False, p=place)
    road = problem.add_fluent("road", up.BoolType(), default_initial_value=False, a=place, b=place)
    toll = problem.add_fluent("toll", up.RealType(), a=place, b=place)
    go = up.InstantaneousAction("Go!", a=place, b=place)
    go.add_precondition(at(go.a) & road(go.a, go.b))
    go.add_effect(at(go.a), False)
    go.add_effect(at(go.b), True)
    problem.add_action(go)
    problem.set_initial_value(at(places[0]), True)
    for a, b, amount in tolls:
        problem.set_initial_value(road(places[a], places[b]), True)
        problem.set_initial_value(toll(places[a], places[b]), amount)
    problem.add_goal(at(places[2]))
    problem.add_quality_metric(up.MinimizeActionCosts({go: toll(go.a, go.b)}))
    return problem


def detour() -> up.Problem:
    return route((0, 2, 10), (0, 1, Fraction(1, 10)), (1, 2, Fraction(1, 100000)))


def counter(bits: int) -> up.Problem:
    """Its one plan has 2^bits - 1 steps."""
    problem = up.Problem("counter")
    ones = [problem.add_fluent(f"one{i}", up.BoolType(), default_initial_value=False) for i in range(bits)]
    for i, one in enumerate(ones):
        carry = up.InstantaneousAction(f"carry{i}")
        carry.add_effect(one, True)
        for lower in ones[:i]:
            carry.add_precondition(lower)
            carry.add_effect(lower, False)
        problem.add_action(carry)
        problem.add_goal(one)
    return problem


def solve(problem: up.Problem, name: str = "cairn", timeout: float | None = None, **params: Any) -> Any:
    planner: Any = up.OneshotPlanner(name=name, params=params)
    return planner.solve(problem, timeout=timeout)


def validate(problem: up.Problem, plan: Any) -> Any:
    validator: Any = up.PlanValidator(name="cairn-validator")
    return validator.validate(problem, plan)


class PlannerTest(unittest.TestCase):
    def assert_valid(self, problem: up.Problem, plan: Any) -> None:
        judge = SequentialPlanValidator()
        judge.skip_checks = True
        self.assertEqual(ValidationResultStatus.VALID, judge.validate(problem, plan).status)

    def test_solves(self) -> None:
        for flags, status in ("", Status.SOLVED_OPTIMALLY), ("--search gbfs", Status.SOLVED_SATISFICING):
            problem = detour()
            result = solve(problem, flags=flags)
            self.assertEqual(status, result.status)
            self.assert_valid(problem, result.plan)

    def test_optimal(self) -> None:
        result = solve(detour(), "cairn-opt")
        self.assertEqual((Status.SOLVED_OPTIMALLY, 2), (result.status, len(result.plan.actions)))

    def test_a_plan_is_optimal_only_under_a_metric(self) -> None:
        problem = counter(2)
        anytime: Any = up.AnytimePlanner(name="cairn")
        for result in solve(problem), solve(problem, "cairn-opt"), list(anytime.get_solutions(problem))[-1]:
            self.assertEqual((Status.SOLVED_SATISFICING, 3), (result.status, len(result.plan.actions)))

    def test_anytime(self) -> None:
        problem = detour()
        planner: Any = up.AnytimePlanner(name="cairn")
        *found, last = planner.get_solutions(problem, timeout=600)
        self.assertEqual({Status.INTERMEDIATE}, {result.status for result in found})
        self.assertEqual((found[-1].plan, 2), (last.plan, len(last.plan.actions)))
        self.assert_valid(problem, last.plan)

    def test_statuses_without_a_plan(self) -> None:
        for status, result in [
            (Status.UNSOLVABLE_PROVEN, solve(route((0, 1, 1)))),
            (Status.TIMEOUT, solve(counter(40), timeout=0.3, flags="--threads 1")),
            (Status.TIMEOUT, solve(detour(), timeout=0)),
            (Status.UNSOLVABLE_INCOMPLETELY, solve(detour(), flags="--bound 0.1")),
            (Status.MEMOUT, solve(counter(40), flags=["--memory-limit=20M", "--threads=1"])),
            (Status.UNSUPPORTED_PROBLEM, solve(route((0, 2, -1)))),
            (Status.INTERNAL_ERROR, solve(detour(), flags="--fastest")),
        ]:
            self.assertEqual((status, None), (result.status, result.plan))

    def test_numbers_are_supported_only_as_costs(self) -> None:
        problem = detour()
        planner: Any = up.OneshotPlanner(name="cairn")
        self.assertTrue(planner.supports(problem.kind))
        problem.add_goal(up.GT(problem.add_fluent("fuel", up.IntType(), default_initial_value=1), 0))
        self.assertFalse(planner.supports(problem.kind))
        planner.skip_checks = True
        self.assertEqual(Status.UNSUPPORTED_PROBLEM, planner.solve(problem).status)

    def test_a_cost_may_be_any_term(self) -> None:
        problem = detour()
        go = problem.action("Go!")
        problem.clear_quality_metrics()
        problem.add_quality_metric(up.MinimizeActionCosts({go: 21 - 2 * problem.fluent("toll")(*go.parameters)}))
        planner: Any = up.AnytimePlanner(name="cairn")
        *_, last = planner.get_solutions(problem, timeout=600)
        self.assertEqual(("1", 1), (last.metrics["cost"], len(last.plan.actions)))
        self.assertEqual([1], list(validate(problem, last.plan).metric_evaluations.values()))

    def test_constant_goals(self) -> None:
        problem = detour()
        first, second, _ = problem.all_objects
        problem.add_goal(up.Equals(first, first))
        self.assert_valid(problem, solve(problem).plan)
        problem.add_goal(up.Equals(first, second))
        self.assertEqual(Status.UNSOLVABLE_PROVEN, solve(problem).status)

    def test_a_type_called_object_takes_in_no_other(self) -> None:
        problem = up.Problem("types")
        problem.add_object("hall", up.UserType("room"))
        done = problem.add_fluent("done", up.BoolType(), default_initial_value=False)
        use = up.InstantaneousAction("use", thing=up.UserType("object"))
        use.add_effect(done, True)
        problem.add_action(use)
        problem.add_goal(done)
        self.assertEqual(Status.UNSOLVABLE_PROVEN, solve(problem).status)


class ValidatorTest(unittest.TestCase):
    def test_verdicts(self) -> None:
        problem = detour()
        go, (a, b, c) = problem.action("Go!"), problem.all_objects
        valid = validate(problem, SequentialPlan([go(a, b), go(b, c)]))
        self.assertEqual([Fraction(10001, 100000)], list(valid.metric_evaluations.values()))

        short = validate(problem, SequentialPlan([go(a, b)]))
        self.assertEqual(FailedValidationReason.UNSATISFIED_GOALS, short.reason)

        plan = SequentialPlan([go(a, b), go(a, c)])
        wrong = validate(problem, plan)
        self.assertEqual((ValidationResultStatus.INVALID, plan.actions[1]), (wrong.status, wrong.inapplicable_action))
