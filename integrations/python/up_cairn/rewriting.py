"""Rewrites what a classical problem may hold but its PDDL may not. Actions and objects stay as they are."""

from __future__ import annotations

from itertools import product

from unified_planning.model import Action, Expression, Fluent, FNode, MinimizeActionCosts, Parameter, Problem
from unified_planning.model.walkers import Simplifier


def writable(problem: Problem) -> Problem:
    """Returns a problem with the same plans at the same costs. It is a copy if anything had to change."""
    if any(goal.simplify().is_bool_constant() for goal in problem.goals):
        problem = problem.clone()
        _replace_constant_goals(problem)
    for metric in problem.quality_metrics:
        if isinstance(metric, MinimizeActionCosts):
            costs = [metric.get_action_cost(action) for action in problem.actions]
            if not all(cost is not None and _is_sum(cost) for cost in costs):
                problem = problem.clone()
                _replace_costs(problem, costs)
    return problem


def _replace_constant_goals(problem: Problem) -> None:
    goals = [goal.simplify() for goal in problem.goals]
    problem.clear_goals()
    impossible = Fluent(_unused_name(problem, "impossible"), environment=problem.environment)
    problem.add_fluent(impossible, default_initial_value=False)
    for goal in goals:
        if not goal.is_true():
            problem.add_goal(impossible if goal.is_false() else goal)


def _is_sum(cost: FNode) -> bool:
    return all(map(_is_sum, cost.args)) if cost.is_plus() else cost.is_constant() or cost.is_fluent_exp()


def _replace_costs(problem: Problem, costs: list[FNode | None]) -> None:
    sums: dict[Action, Expression] = {}
    for action, cost in zip(problem.actions, costs):
        sums[action] = 0 if cost is None else cost if _is_sum(cost) else _tabulate(problem, cost)
    problem.clear_quality_metrics()
    problem.add_quality_metric(MinimizeActionCosts(sums, environment=problem.environment))


def _tabulate(problem: Problem, cost: FNode) -> FNode:
    """Adds a fluent that has the value of a cost for all objects that its parameters can stand for."""
    parameters = sorted(_parameters_in(cost), key=lambda parameter: parameter.name)
    environment = problem.environment
    table = Fluent(_unused_name(problem, "cost"), environment.type_manager.RealType(), parameters, environment)
    simplifier = Simplifier(environment, problem)
    problem.add_fluent(table)
    for objects in product(*(problem.objects(parameter.type) for parameter in parameters)):
        try:
            value = simplifier.simplify(cost.substitute(dict(zip(parameters, objects))))
        except ZeroDivisionError:
            continue  # like a missing value, that rules the step out
        if value.is_constant():
            problem.set_initial_value(table(*objects), value)
    return table(*parameters)


def _parameters_in(term: FNode) -> set[Parameter]:
    if term.is_parameter_exp():
        return {term.parameter()}
    return {parameter for argument in term.args for parameter in _parameters_in(argument)}


def _unused_name(problem: Problem, name: str) -> str:
    while problem.has_name(name):
        name += "_"
    return name
