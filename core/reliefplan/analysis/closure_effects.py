"""Whom closures cut off, and whose way they block."""

from typing import NamedTuple

import numpy as np

from reliefplan.model import Area, Flows
from reliefplan.model.area import positions
from reliefplan.model.flows import in_blocks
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


class Blocked(NamedTuple):
    """People by village, if they kept going to the centres that they had."""

    with_no_way: Floats
    walking_farther: Floats
    most_km_more: float


def blocked(before: Flows, after: Flows) -> Blocked:
    """Return what the walks of `after` would do to the trips of `before`, in the same area."""
    km, villages = np.empty(len(before.km)), len(before.problem.people)
    for block, table in in_blocks(walks_of(after.problem), before.open_sites, villages):
        here = np.isin(before.site, block)
        km[here] = table[before.village[here], np.searchsorted(block, before.site[here])]
    is_farther = np.isfinite(km) & (km > before.km + _NOTICEABLE_KM)
    return Blocked(
        before.sum_by_village(before.people * np.isinf(km)),
        before.sum_by_village(before.people * is_farther),
        float((km - before.km)[is_farther].max(initial=0)),
    )
