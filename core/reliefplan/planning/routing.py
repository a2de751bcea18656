"""A scenario whose walks follow the paths of a file."""

import os
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from reliefplan.language import _
from reliefplan.model import InputError, ReliefplanError, Scenario
from reliefplan.model.area import positions
from reliefplan.model.routes import NO_PATH, RoutingOptions
from reliefplan.optimise.control import Control
from reliefplan.readers import Source
from reliefplan.storage.input_files import protect
from reliefplan.walks.routed_range import range_to_route_km

_USUAL = RoutingOptions()
_SHARE_READING = 0.4


class RoutingStopped(ReliefplanError):
    """Routing was cancelled. Half of the walks would mislead, so there are none."""


def routed(
    scenario: Scenario,
    roads: str | os.PathLike[str] | Source,
    barriers: str | os.PathLike[str] | Source | None = None,
    options: RoutingOptions = _USUAL,
    control: Control | None = None,
) -> Scenario:
    """Return the scenario with walks along `roads`, in place of any that were routed before.

    Set the reach, the limit on walks and the detour factor first: the routes depend on them.
    Raises InputError, or RoutingStopped if `control` is stopped.
    """
    # These load pyosmium, shapely and scipy, which would slow every start.
    from reliefplan.readers.paths.area_map import read_path_map
    from reliefplan.walks.routing.router import find_routes

    area, control = scenario.area, control or Control()
    if not area.has_positions:
        message = _("Routing needs a position for every village and site, and {area} lacks some.")
        raise InputError(message.format(area=area.name))
    if area.distances_km is not None:
        raise InputError(_("Walks come from a table of distances or from roads. Keep one."))
    for file in roads, barriers:
        if isinstance(file, str | os.PathLike):
            protect(file)
    reach_km = range_to_route_km(scenario)
    places = np.vstack([positions(area.villages), positions(area.sites)])
    reading = _watching(control.stage(0, _SHARE_READING))
    path_map, source = read_path_map(roads, barriers, options, places, reach_km, reading)
    routes = find_routes(
        area,
        path_map,
        source,
        options,
        reach_km=reach_km,
        detour=scenario.assumptions.detour,
        progress=_watching(control.stage(_SHARE_READING, 1)),
    )
    if (routes.metres_to_path == NO_PATH).all():
        message = _(
            "No village can reach any path of {file}. Check that the file covers this area, and "
            "check the villages' positions."
        )
        raise InputError(message.format(file=source.roads_file))
    return replace(scenario, area=replace(area, routes=routes))


def unrouted(scenario: Scenario) -> Scenario:
    """Return the scenario with straight lines in place of any routed walks."""
    return replace(scenario, area=replace(scenario.area, routes=None))


def _watching(control: Control) -> Callable[[float], None]:
    def progress(share_done: float) -> None:
        if control.stopped:
            raise RoutingStopped(_("Routing was cancelled, so the walks have not changed."))
        control.report(min(1, share_done))

    return progress
