"""How far people walk. Every use of a distance goes through here."""

import functools

from reliefplan.model import Area, Problem
from reliefplan.model.area import positions
from reliefplan.model.flows import Walks
from reliefplan.walks.given_table import GivenTable
from reliefplan.walks.straight_lines import StraightLines

__all__ = ["Walks", "are_estimated", "given_walks", "walks_of"]


def walks_of(problem: Problem) -> Walks:
    return given_walks(problem.area) or _straight_lines(problem.area, problem.assumptions.detour)


def given_walks(area: Area) -> GivenTable | None:
    """Return the walks that came with an area, which depend on no assumption."""
    return None if area.distances_km is None else GivenTable(area.distances_km)


def are_estimated(area: Area) -> bool:
    """Return whether walks are straight lines times the detour factor."""
    return given_walks(area) is None


@functools.lru_cache(maxsize=16)
def _straight_lines(area: Area, detour: float) -> StraightLines:
    return StraightLines(positions(area.villages), positions(area.sites), detour)
