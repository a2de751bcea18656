"""The limit on walks that a sized plan keeps to unless the planner says otherwise."""

import math

from reliefplan.model import Flows, Scenario
from reliefplan.optimise.sizing import USUAL_WALK_KM, has_usual_walk
from reliefplan.optimise.sizing.siting import Siting


def walk_limit_to_keep(scenario: Scenario) -> float | None:
    """Return the limit in force, as a figure that can stay once a number of centres is given.

    The usual limit spares the villages that no site is so close to, and a given one does not. So
    it is raised as far as they need, and there is none if one of them has no route at all.
    """
    if not has_usual_walk(scenario.limits):
        return scenario.limits.max_walk_km
    siting = Siting.of(scenario.problem, scenario.limits)
    farthest = float(siting.nearest_km.max(initial=0)) if len(siting.allowed) else math.inf
    return None if math.isinf(farthest) else max(USUAL_WALK_KM, math.ceil(10 * farthest) / 10)


def is_default_walk_limit(scenario: Scenario) -> bool:
    """Whether the limit on walks is the one that stays when only a number of centres is given."""
    limit = scenario.limits.max_walk_km
    if limit is None or limit <= USUAL_WALK_KM:
        return limit == USUAL_WALK_KM
    return limit == walk_limit_to_keep(scenario.with_defaults("max_centres", "max_walk_km"))


def curve_scenario(scenario: Scenario, flows: Flows | None) -> Scenario:
    """Return the scenario whose curve of walks goes with this one's plan.

    A registered plan may have too few centres for its limit on walks, and leave people out. The
    curve then drops the limit, so that it shows that number too.
    """
    limit = walk_limit_to_keep(scenario)
    if flows is not None and flows.register is not None and flows.at_home.any():
        limit = None
    return scenario.with_settings(max_walk_km=limit)
