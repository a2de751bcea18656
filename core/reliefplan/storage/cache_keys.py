"""The keys of cached answers, made from the settings' declarations so that none is forgotten."""

import hashlib
from typing import Any

import numpy as np

from reliefplan.model import Scenario
from reliefplan.model.declaration import Changes
from reliefplan.model.limits import allowed_sites
from reliefplan.model.scenario import SETTINGS
from reliefplan.model.settings import FRANK_WOLFE_RULES
from reliefplan.storage.precomputed_results import to_json

SOLVER_VERSION = 2
"""Raise it when a change alters any front, so that stored fronts are solved again."""


def _settings(scenario: Scenario, *changes: Changes) -> dict[str, Any]:
    """Defaults are left out, so that a new setting does not outdate the precomputed results."""
    changed = scenario.changed_settings()
    return {name: value for name, value in changed.items() if SETTINGS[name].changes in changes}


def _hashed(scenario: Scenario, *content: Any) -> str:
    text = to_json([SOLVER_VERSION, scenario.area.figures_digest, *content])
    return hashlib.sha256(text.encode("ascii")).hexdigest()[:32]


def front_key(scenario: Scenario) -> str:
    """Hash what a front depends on. Settings that come to the same give the same key."""
    settings, allowed = (
        _settings(scenario, "fronts"),
        allowed_sites(scenario.problem, scenario.limits),
    )
    idle = {"exclude", "max_centre_capacity"}  # the sites that they rule out stand for both
    if scenario.assumptions.behaviour == "nearest":
        idle |= {"reach_km", "solver", *FRANK_WOLFE_RULES}
    if scenario.solving.solver == "exact":
        idle |= {*FRANK_WOLFE_RULES}
    if (scenario.limits.max_centres or 0) >= allowed.sum():
        idle.add("max_centres")
    in_use = sorted(each for each in settings.items() if each[0] not in idle)
    return _hashed(scenario, in_use, np.flatnonzero(~allowed))


def budget_key(scenario: Scenario) -> str:
    """Hash what a front depends on if its effort went to the scenario's budget."""
    return _hashed(scenario, front_key(scenario), scenario.budget)


def answer_key(name: str, scenario: Scenario, *details: Any) -> str:
    """Hash every setting that can change a result, and the details of one question."""
    settings = sorted(_settings(scenario, "fronts", "plans").items())
    return f"{name}-{_hashed(scenario, settings, *details)}"
