"""A scenario whose walks follow the paths of a file, with or without closures."""

import os
from collections.abc import Callable, Iterable
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np

from reliefplan.language import _
from reliefplan.model import Area, InputError, ReliefplanError, Scenario
from reliefplan.model.area import positions
from reliefplan.model.closures import Closures
from reliefplan.model.geometry import Integers, whole_points
from reliefplan.model.routes import NO_PATH, Routes, RoutingOptions
from reliefplan.model.values import Floats
from reliefplan.optimise.control import Control
from reliefplan.readers import Source
from reliefplan.storage.input_files import protect, read_input
from reliefplan.walks.routed_range import kept_map_covers, km_to_read, range_to_route_km

# The imports inside functions load pyosmium, shapely and scipy, which would slow every start.

MapFile = str | os.PathLike[str] | Source

_USUAL = RoutingOptions()
_SHARE_READING = 0.4


class RoutingStopped(ReliefplanError):
    """Routing was cancelled. Half of the walks would mislead, so there are none."""


def routed(
    scenario: Scenario,
    roads: MapFile,
    barriers: MapFile | None = None,
    options: RoutingOptions = _USUAL,
    control: Control | None = None,
    closures: Closures | None = None,
) -> Scenario:
    """Return the scenario with walks along `roads`, in place of any that were routed before.

    Set the reach, the limit on walks and the detour factor first: the routes depend on them.
    Unless `closures` are given, it keeps its own.
    Raises InputError, or RoutingStopped if `control` is stopped.
    """
    from reliefplan.readers.paths.area_map import read_path_map

    area, control = scenario.area, control or Control()
    if area.has_positions and area.distances_km is not None:
        raise InputError(_("Walks come from a table of distances or from roads. Keep one."))
    places, reach_km = _places(area), range_to_route_km(scenario)
    for file in roads, barriers:
        if isinstance(file, str | os.PathLike):
            protect(file)
    reading = _watching(control.stage(0, _SHARE_READING))
    path_map, source = read_path_map(roads, barriers, options, places, reach_km, reading)
    return _with_routes(
        scenario,
        control.stage(_SHARE_READING, 1),
        **_points_of(area),
        map=path_map,
        source=source,
        options=options,
        closures=closures_of(scenario) if closures is None else closures,
        reach_km=reach_km,
        detour=scenario.assumptions.detour,
    )


@dataclass(frozen=True, kw_only=True)
class WalksWanted:
    """What a command or a program asks of the walks. All that it leaves out stays as it was."""

    roads: MapFile | None = None
    barriers: MapFile | None = None
    options: RoutingOptions = _USUAL
    closures: MapFile | None = None
    reopen: tuple[str, ...] = ()


def with_walks(
    scenario: Scenario, earlier: Routes | None, wanted: WalksWanted, control: Control
) -> tuple[Scenario, list[str]]:
    """Return the scenario, and what to say of the file of closures.

    `earlier` are its own routes, or those that it had before it got new places.
    """
    had = Closures() if earlier is None else earlier.closures
    if wanted.roads is None and earlier is None and (wanted.closures or wanted.reopen):
        routes_with_map(scenario)  # raises, before a file is read in vain
    closures, notes = changed_closures(had, scenario, wanted.closures, wanted.reopen)
    if wanted.roads is not None:
        files = wanted.roads, wanted.barriers
        return routed(scenario, *files, wanted.options, control, closures), notes
    if earlier and scenario.area.routes is None and kept_map_covers(earlier, scenario.area):
        own = {"closures": closures, "detour": scenario.assumptions.detour}
        task = _task_of(earlier) | _points_of(scenario.area) | own
        return _with_routes(scenario, control, **task), notes
    return scenario if closures == had else with_closures(scenario, closures, control), notes


def unrouted_sites(scenario: Scenario, earlier: Routes | None) -> list[str]:
    """Say if new sites have cost a scenario its `earlier` routes, even after `with_walks`."""
    if earlier is None or scenario.area.routes is not None:
        return []
    message = _(
        "These sites were not routed, so walks go back to straight lines. Route again with {file}."
    )
    return [message.format(file=earlier.source.roads_file) + earlier.closures.loss_note()]


def with_closures(scenario: Scenario, closures: Closures, control: Control) -> Scenario:
    """Return the scenario with other closures, and all else about its walks as it was.

    Raises InputError if it keeps no map, or RoutingStopped.
    """
    routes = routes_with_map(scenario)
    return _with_routes(scenario, control, **_task_of(routes) | {"closures": closures})


def unrouted(scenario: Scenario) -> Scenario:
    """Return the scenario with straight lines in place of any routed walks."""
    return replace(scenario, area=replace(scenario.area, routes=None))


def closures_of(scenario: Scenario) -> Closures:
    return Closures() if scenario.area.routes is None else scenario.area.routes.closures


def changed_closures(
    closures: Closures, scenario: Scenario, file: MapFile | None, reopen: Iterable[str] = ()
) -> tuple[Closures, list[str]]:
    """Reopen some closures by name, and add a file's. Also return what to say of the file.

    A file replaces the closures that came from an earlier one of its name. Raises InputError.
    """
    closures = closures.minus(each for name in reopen for each in closures.named(name))
    if file is None:
        return closures, []
    from reliefplan.readers.paths.closure_file import read_closures

    source = file if isinstance(file, Source) else read_input(file)
    routes = scenario.area.routes
    reach_km = max(range_to_route_km(scenario), routes.reach_km if routes else 0)
    added, notes = read_closures(source, _places(scenario.area), km_to_read(reach_km))
    return closures.minus(closures.of_file(source.name)).plus(added), notes


def routes_with_map(scenario: Scenario) -> Routes:
    """Return the routes, or raise an InputError that says why nothing can be closed on them."""
    if (routes := scenario.area.routes) is None:
        message = _("Closures cut paths, and the walks of {area} follow none. Give the roads too.")
        raise InputError(message.format(area=scenario.area.name))
    if routes.map is None and routes.source.kinds:
        message = _(
            "The map round this area is too large to keep. To change its closures, use the "
            "command line, with both --roads {file} and --closures."
        )
        raise InputError(message.format(file=routes.source.roads_file))
    if routes.map is None:
        message = _(
            "These walks were routed by an earlier Reliefplan, which kept no map. To close a "
            "path, route them again with {file}."
        )
        raise InputError(message.format(file=routes.source.roads_file))
    return routes


def _places(area: Area) -> Floats:
    if not area.has_positions:
        message = _("Routing needs a position for every village and site, and {area} lacks some.")
        raise InputError(message.format(area=area.name))
    return np.vstack([positions(area.villages), positions(area.sites)])


def _points_of(area: Area) -> dict[str, Integers]:
    return {
        "village_points": np.unique(whole_points(positions(area.villages)), axis=0),
        "site_points": np.unique(whole_points(positions(area.sites)), axis=0),
    }


def _task_of(routes: Routes) -> dict[str, Any]:
    from reliefplan.walks.routing.router import RoutingTask

    return {each.name: getattr(routes, each.name) for each in fields(RoutingTask)}


def _with_routes(scenario: Scenario, control: Control, **task: Any) -> Scenario:
    from reliefplan.walks.routing.router import RoutingTask, find_routes

    routes = find_routes(RoutingTask(**task), scenario.area.name, _watching(control))
    if (routes.metres_to_path == NO_PATH).all():
        message = _(
            "No village can reach any path of {file}. Check that the file covers this area, and "
            "check the villages' positions."
        )
        raise InputError(message.format(file=routes.source.roads_file))
    return replace(scenario, area=replace(scenario.area, routes=routes))


def _watching(control: Control) -> Callable[[float], None]:
    def progress(share_done: float) -> None:
        if control.stopped:
            raise RoutingStopped(_("Routing was cancelled, so the walks have not changed."))
        control.report(min(1, share_done))

    return progress
