"""How far walks are routed, and whether a scenario has outgrown its routes."""

import math

import numpy as np

from reliefplan.language import _, number
from reliefplan.model import Area, Scenario
from reliefplan.model.area import positions
from reliefplan.model.geometry import PER_DEGREE
from reliefplan.model.routes import MOST_WALKS, Routes
from reliefplan.walks.straight_lines import StraightLines

LEAST_RANGE_KM = 15.0
"""The nearest-centre model sends people this far, whatever the reach."""

_FEW_PAIRS = 100_000
_SPARE_KM = 5.0


def needed_range_km(scenario: Scenario) -> float:
    return max(scenario.assumptions.reach_km, scenario.limits.max_walk_km or 0, LEAST_RANGE_KM)


def range_to_route_km(scenario: Scenario) -> float:
    """Return the needed range with room to raise the reach: the more, the smaller the area."""
    return float(math.ceil(_room(scenario.area) * needed_range_km(scenario)))


def _room(area: Area) -> float:
    pairs = len(area.villages) * len(area.sites)
    return 2 if pairs <= _FEW_PAIRS else 1.25 if pairs <= MOST_WALKS else 1.03


def km_to_read(reach_km: float) -> float:
    """Return how far round the places a map is read. A way is cut short where reading ends."""
    return reach_km / 2 + _SPARE_KM


def kept_map_covers(routes: Routes | None, area: Area) -> bool:
    """Return whether an area's places can be routed on the map that these routes keep."""
    if routes is None or routes.map is None or area.distances_km is not None:
        return False
    places = np.vstack([positions(area.villages), positions(area.sites)])
    km_away = StraightLines(places, routes.map.around / PER_DEGREE, 1).to_nearest_site()
    # A walk stays within half its length of one of its ends.
    longest_needed_km = routes.reach_km / _room(area)
    return bool((km_away + longest_needed_km / 2 <= km_to_read(routes.reach_km)).all())


def is_past_range(scenario: Scenario) -> bool:
    """Return whether the reach, or the limit on walks, is past what was routed."""
    routes = scenario.area.routes
    return routes is not None and needed_range_km(scenario) > routes.reach_km


def outdated_routes(scenario: Scenario) -> list[str]:
    """Say which settings the routed walks do not follow. Routing again cures them all."""
    routes, notes = scenario.area.routes, []
    if routes is not None and is_past_range(scenario):
        notes.append(
            _(
                "Walks were routed up to {routed} km, but the settings allow {needed} km, so "
                "longer ones count as no route. Route again with {file}, or allow at most "
                "{routed} km.",
                routed=number(routes.reach_km, 2),
                needed=number(needed_range_km(scenario), 2),
                file=routes.source.roads_file,
            )
        )
    if routes is not None and routes.detour != scenario.assumptions.detour:
        notes.append(
            _(
                "Stretches across country were routed with a detour factor of {routed}, not "
                "{wanted}. Route again with {file} to change it.",
                routed=number(routes.detour, 3),
                wanted=number(scenario.assumptions.detour, 3),
                file=routes.source.roads_file,
            )
        )
    return notes
