"""The engines. Each takes the parameters `executable` and `flags`, a list of further flags for the binary."""

from __future__ import annotations

import os
import shlex
import time
import warnings
from collections.abc import Iterator, Sequence
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import IO, Any

from unified_planning.engines import (
    AnytimeGuarantee, Engine, FailedValidationReason, LogLevel, LogMessage, OptimalityGuarantee,
    PlanGenerationResult, PlanGenerationResultStatus as Status, ValidationResult, ValidationResultStatus,
)
from unified_planning.engines.mixins import AnytimePlannerMixin, OneshotPlannerMixin, PlanValidatorMixin
from unified_planning.model import AbstractProblem, ProblemKind
from unified_planning.plans import Plan, PlanKind, SequentialPlan

from .binary import Report, Run, find_executable
from .translation import Translation, UnsupportedProblem, supported_kind

_STATUSES = {
    "solved": Status.SOLVED_SATISFICING,
    "unsolvable": Status.UNSOLVABLE_PROVEN,
    "gave-up": Status.UNSOLVABLE_INCOMPLETELY,
    "out-of-time": Status.TIMEOUT,
    "out-of-memory": Status.MEMOUT,
    "unsupported": Status.UNSUPPORTED_PROBLEM,
    "bad-pddl": Status.UNSUPPORTED_PROBLEM,  # the library allows what PDDL does not, such as a negative cost
}


class _CairnEngine(Engine):
    def __init__(self, executable: str | os.PathLike[str] | None = None, flags: str | Sequence[str] = ()) -> None:
        Engine.__init__(self)
        self.optimality_metric_required = False  # the mixins read it
        self._executable = find_executable(executable)
        self._flags = shlex.split(flags) if isinstance(flags, str) else list(flags)

    @staticmethod
    def supported_kind() -> ProblemKind:
        return supported_kind()

    @staticmethod
    def supports(problem_kind: ProblemKind) -> bool:
        return bool(problem_kind <= supported_kind())


class _Planner(_CairnEngine, OneshotPlannerMixin):
    _own_flags: Sequence[str] = ()

    def _solve(self, problem: AbstractProblem, heuristic: Any = None, timeout: float | None = None,
               output_stream: IO[str] | None = None) -> PlanGenerationResult:
        if heuristic is not None:
            warnings.warn(f"{self.name} ignores the heuristic")
        *_, last = self._results(problem, self._own_flags, timeout, output_stream)
        return last

    def _results(self, problem: AbstractProblem, flags: Sequence[str], timeout: float | None,
                 log: IO[str] | None) -> Iterator[PlanGenerationResult]:
        """Yields each plan of an anytime search, and then how the run ended."""
        started = time.monotonic()
        with TemporaryDirectory(prefix="cairn-") as name:
            folder = Path(name)
            try:
                translation = Translation(problem, folder)
            except UnsupportedProblem as error:
                yield self._failure({"status": "unsupported", "reason": str(error)})
                return
            command = [self._executable, *self._flags, *flags, *translation.files, str(folder / "plan")]
            if timeout is not None and timeout != float("inf"):
                left = timeout - (time.monotonic() - started)
                if left <= 0:
                    yield self._failure({"status": "out-of-time"})
                    return
                command.append(f"--time-limit={max(left, 0.001):.3f}")

            run = Run(command, folder, log)
            with closing(run.improvements(folder / "plan")) as plans:
                for steps in plans:
                    yield PlanGenerationResult(Status.INTERMEDIATE, translation.read_plan(steps), self.name)
            report = run.report()
        if report["status"] != "solved":
            yield self._failure(report)
        else:
            # For the library, only a metric gives "optimal" a meaning.
            is_optimal = report.get("optimal") and translation.has_metric
            status = Status.SOLVED_OPTIMALLY if is_optimal else Status.SOLVED_SATISFICING
            plan = translation.read_plan(report["plan"])
            yield PlanGenerationResult(status, plan, self.name, _metrics(report), _messages(report))

    def _failure(self, report: Report) -> PlanGenerationResult:
        status = _STATUSES.get(report["status"], Status.INTERNAL_ERROR)
        if status == Status.UNSOLVABLE_PROVEN and "blamed" not in report:  # only under a --bound in the flags
            status = Status.UNSOLVABLE_INCOMPLETELY
        return PlanGenerationResult(status, None, self.name, _metrics(report), _messages(report))


class Cairn(_Planner, AnytimePlannerMixin):
    """Finds a plan quickly or, as an anytime planner, ever cheaper ones."""

    @property
    def name(self) -> str:
        return "cairn"

    @staticmethod
    def satisfies(optimality_guarantee: OptimalityGuarantee) -> bool:
        return optimality_guarantee == OptimalityGuarantee.SATISFICING

    @staticmethod
    def ensures(anytime_guarantee: AnytimeGuarantee) -> bool:
        return anytime_guarantee == AnytimeGuarantee.INCREASING_QUALITY

    def _get_solutions(self, problem: AbstractProblem, timeout: float | None = None,
                       output_stream: IO[str] | None = None) -> Iterator[PlanGenerationResult]:
        return self._results(problem, ["--anytime"], timeout, output_stream)


class CairnOptimal(_Planner):
    """Finds a cheapest plan or, without a metric, a shortest one."""

    _own_flags = ("--optimal",)

    @property
    def name(self) -> str:
        return "cairn-opt"

    @staticmethod
    def satisfies(optimality_guarantee: OptimalityGuarantee) -> bool:
        return True


class CairnValidator(_CairnEngine, PlanValidatorMixin):
    """Replays a sequential plan."""

    @property
    def name(self) -> str:
        return "cairn-validator"

    @staticmethod
    def supports_plan(plan_kind: PlanKind) -> bool:
        return plan_kind == PlanKind.SEQUENTIAL_PLAN

    def _validate(self, problem: AbstractProblem, plan: Plan) -> ValidationResult:
        if not isinstance(plan, SequentialPlan):
            return self._unknown({"reason": "Cairn validates only sequential plans"})
        with TemporaryDirectory(prefix="cairn-") as name:
            folder = Path(name)
            try:
                translation = Translation(problem, folder)
            except UnsupportedProblem as error:
                return self._unknown({"reason": str(error)})
            translation.write_plan(plan, folder / "plan")
            command = [self._executable, "validate", *self._flags, *translation.files, str(folder / "plan")]
            report = Run(command, folder).finish()

        if report["status"] == "valid":
            metrics = translation.evaluate_metrics(plan) or None
            return ValidationResult(ValidationResultStatus.VALID, self.name, [], metrics)
        if report["status"] != "invalid":
            return self._unknown(report)
        step = plan.actions[report["step"] - 1] if "step" in report else None
        reason = FailedValidationReason.INAPPLICABLE_ACTION if step else FailedValidationReason.UNSATISFIED_GOALS
        return ValidationResult(ValidationResultStatus.INVALID, self.name, _messages(report), None, reason, step)

    def _unknown(self, report: Report) -> ValidationResult:
        return ValidationResult(ValidationResultStatus.UNKNOWN, self.name, _messages(report))


def _metrics(report: Report) -> dict[str, str]:
    figures = {**report.get("stats", {}), "cost": report.get("cost"), "lower_bound": report.get("lower_bound")}
    figures["engine_internal_time"] = figures.get("total_seconds")  # the library's name for it
    return {name: str(value) for name, value in figures.items() if value is not None}


def _messages(report: Report) -> list[LogMessage]:
    """Leaves out the warnings, which are about PDDL that the user did not write."""
    if "reason" not in report:
        return []
    is_answer = report.get("status") in ("unsolvable", "gave-up", "invalid")
    return [LogMessage(LogLevel.INFO if is_answer else LogLevel.ERROR, report["reason"])]
