"""Problems and plans of unified-planning, to and from PDDL."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction
from pathlib import Path

from unified_planning.io import PDDLWriter
from unified_planning.model import (
    AbstractProblem, Action, MinimizeActionCosts, Object, PlanQualityMetric, Problem, ProblemKind,
)
from unified_planning.model.problem_kind_versioning import LATEST_PROBLEM_KIND_VERSION
from unified_planning.model.walkers import Simplifier
from unified_planning.plans import ActionInstance, SequentialPlan

from .rewriting import writable

_FEATURES = (
    "ACTION_BASED", "FLAT_TYPING", "HIERARCHICAL_TYPING",
    "NEGATIVE_CONDITIONS", "DISJUNCTIVE_CONDITIONS", "EQUALITIES", "EXISTENTIAL_CONDITIONS", "UNIVERSAL_CONDITIONS",
    "CONDITIONAL_EFFECTS", "FORALL_EFFECTS", "STATIC_FLUENTS_IN_BOOLEAN_ASSIGNMENTS", "FLUENTS_IN_BOOLEAN_ASSIGNMENTS",
    "PLAN_LENGTH", "ACTIONS_COST", "INT_NUMBERS_IN_ACTIONS_COST", "REAL_NUMBERS_IN_ACTIONS_COST",
    # Numbers may only be costs, which never change.
    "STATIC_FLUENTS_IN_ACTIONS_COST", "BOUNDED_TYPES", "UNDEFINED_INITIAL_NUMERIC",
)


def supported_kind() -> ProblemKind:
    """Returns the features of classical planning with action costs."""
    return ProblemKind(_FEATURES, version=LATEST_PROBLEM_KIND_VERSION)


class UnsupportedProblem(Exception):
    """The problem has no form in classical PDDL."""


class Translation:
    """A problem that has been written to a folder."""

    def __init__(self, problem: AbstractProblem, folder: Path) -> None:
        if not isinstance(problem, Problem) or not problem.kind <= supported_kind():
            beyond = sorted(problem.kind.features.difference(_FEATURES))
            raise UnsupportedProblem("Cairn does not support " + ", ".join(beyond))
        if len(problem.quality_metrics) > 1:
            raise UnsupportedProblem("Cairn minimises one metric at most")
        self._problem = problem
        self.has_metric = bool(problem.quality_metrics)
        self._writer = PDDLWriter(writable(problem), rewrite_bool_assignments=True)
        if any(str(user_type).lower() == "object" for user_type in problem.user_types):
            # In PDDL that type takes in all others, and the writer renames it only in a hierarchy.
            self._writer.problem_kind = self._writer.problem_kind.union(ProblemKind(["HIERARCHICAL_TYPING"]))
        self.files = [str(folder / "domain.pddl"), str(folder / "problem.pddl")]
        self._writer.write_domain(self.files[0])
        self._writer.write_problem(self.files[1])

    def read_plan(self, steps: Iterable[str]) -> SequentialPlan:
        """Turns steps like "(move a b)" into a plan of the problem's own actions."""
        actions = []
        for step in steps:
            action, *arguments = map(self._writer.get_item_named, step.strip("()").split())
            assert isinstance(action, Action)
            objects = [argument for argument in arguments if isinstance(argument, Object)]
            actions.append(ActionInstance(self._problem.action(action.name), objects))
        return SequentialPlan(actions, self._problem.environment)

    def write_plan(self, plan: SequentialPlan, path: Path) -> None:
        self._writer.write_plan(plan, str(path))

    def evaluate_metrics(self, plan: SequentialPlan) -> dict[PlanQualityMetric, int | Fraction]:
        """Sums a valid plan's costs exactly, where the binary would round fractions."""
        simplifier = Simplifier(self._problem.environment, self._problem)

        def cost(metric: PlanQualityMetric, step: ActionInstance) -> int | Fraction:
            if not isinstance(metric, MinimizeActionCosts):
                return 1
            term = metric.get_action_cost(step.action)
            if term is None:
                return 0
            term = simplifier.simplify(term.substitute(dict(zip(step.action.parameters, step.actual_parameters))))
            return term.int_constant_value() if term.is_int_constant() else term.real_constant_value()

        return {metric: sum(cost(metric, step) for step in plan.actions) for metric in self._problem.quality_metrics}
