"""How far people walk. Every use of a distance goes through here."""

import functools

from reliefplan.model import Area, Problem
from reliefplan.model.area import positions
from reliefplan.model.flows import Walks
from reliefplan.walks.along_trails import flow_lines
from reliefplan.walks.given_table import GivenTable
from reliefplan.walks.routed_range import outdated_routes
from reliefplan.walks.routed_walks import routed_walks
from reliefplan.walks.straight_lines import StraightLines

__all__ = ["Walks", "are_estimated", "flow_lines", "given_walks", "outdated_routes", "walks_of"]


def walks_of(problem: Problem) -> Walks:
    area = problem.area
    return (
        given_walks(area) or routed_walks(area) or _straight_lines(area, problem.assumptions.detour)
    )


def given_walks(area: Area) -> GivenTable | None:
    """Return the table of distances that came with an area."""
    return None if area.distances_km is None else GivenTable(area.distances_km)


def are_estimated(area: Area) -> bool:
    """Return whether walks are straight lines times the detour factor."""
    return area.distances_km is None and area.routes is None


@functools.lru_cache(maxsize=16)
def _straight_lines(area: Area, detour: float) -> StraightLines:
    return StraightLines(positions(area.villages), positions(area.sites), detour)
