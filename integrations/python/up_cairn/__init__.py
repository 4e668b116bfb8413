"""The Cairn planner as an engine of unified-planning."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from unified_planning.environment import Environment

__all__ = ["register"]

_ENGINES = {"cairn": "Cairn", "cairn-opt": "CairnOptimal", "cairn-validator": "CairnValidator"}


def register(environment: Environment | None = None) -> None:
    """Adds the engines cairn, cairn-opt and cairn-validator to an environment, by default the global one."""
    from unified_planning.environment import get_environment

    factory = get_environment(environment).factory
    for name, engine in _ENGINES.items():
        if name not in factory.engines:
            factory.add_engine(name, "up_cairn.engines", engine)
