"""Whom closures cut off, and whose way they block."""

from typing import NamedTuple

import numpy as np

from reliefplan.analysis.round_changes import people_by_centre, people_staying
from reliefplan.model import Area, Flows
from reliefplan.model.area import positions
from reliefplan.model.flows import km_of_trips
from reliefplan.model.values import Floats, Mask
from reliefplan.walks import walks_of

_NOTICEABLE_KM = 0.05


class CutOff(NamedTuple):
    """Which villages, or which sites. No place is in both."""

    is_parted: Mask
    is_enclosed: Mask


def cut_off(area: Area, *, sites: bool = False) -> CutOff:
    places = area.sites if sites else area.villages
    if area.routes is None or not len(area.routes.cut_off_points):
        return CutOff(*np.zeros((2, len(places)), bool))
    is_enclosed = area.routes.encloses(positions(places))
    return CutOff(area.routes.cuts_off(positions(places)) & ~is_enclosed, is_enclosed)


def people_blocked(before: Flows, after: Flows) -> Floats:
    """Return, by village, those whose earlier trip is now longer or impossible."""
    walks, villages = walks_of(after.problem), len(before.problem.people)
    km = km_of_trips(walks, before.open_sites, villages, before.village, before.site)
    return before.sum_by_village(before.people * (km > before.km + _NOTICEABLE_KM))


def people_redirected(before: Flows, after: Flows) -> float:
    """Return how many go to a centre in both plans, but not to the same one."""
    went, goes, total = people_by_centre(before), people_by_centre(after), 0.0
    for village in went.keys() & goes.keys():
        then, now = went[village], goes[village]
        total += min(sum(then.values()), sum(now.values())) - people_staying(then, now)
    return total
