"""How walks shorten as centres are added."""

from dataclasses import dataclass, replace

import numpy as np

from reliefplan.model import Limits, Problem, Solving
from reliefplan.model.values import Floats, Indices, Mask, frozen
from reliefplan.optimise.control import Control
from reliefplan.optimise.sizing.median import Median
from reliefplan.optimise.sizing.siting import COMMUNE_SITES, Siting
from reliefplan.optimise.sizing.time_limit import USUAL_SECONDS, start_clock
from reliefplan.optimise.sizing.unmet_limits import (
    check_anyone_comes,
    check_sites,
    check_walk_limit,
)

_REGION_SECONDS = 12.0
_REGION_POINTS = 36
_POINT_SHARE_OF_TIME = 0.1


@dataclass(frozen=True, eq=False)
class WalkCurve:
    """Walks to the nearest centre, over the inhabited villages that have a route to one."""

    centres: Indices
    mean_walk_km: Floats
    longest_walk_km: Floats
    is_proven: Mask
    people_cut_off: Floats
    """Those with a route to some site but to none of these, whose walks the figures lack."""

    def __post_init__(self) -> None:
        kinds = {"centres": np.int64, "is_proven": np.bool_}
        for name, values in vars(self).items():
            object.__setattr__(self, name, frozen(values, kinds.get(name, np.float64)))


def walk_curve(problem: Problem, limits: Limits, solving: Solving, control: Control) -> WalkCurve:
    """Return the walks under the best sites for each number of centres that the limits allow.

    It ignores `max_centres`. Raises NoPlanError if no number of centres meets the other limits.
    """
    limits = replace(limits, max_centres=len(problem.area.sites))
    siting = Siting.of(problem, limits)
    is_commune = len(siting.allowed) <= COMMUNE_SITES
    usual = USUAL_SECONDS if is_commune else _REGION_SECONDS
    effort = start_clock(problem, control, min(solving.time_limit or usual, usual))
    check_sites(problem, limits, siting)
    check_anyone_comes(problem, siting)
    check_walk_limit(replace(limits, max_centres=None), siting, effort)
    cover = siting.fewest(effort).sites
    fewest = max(1, len(cover))
    counts = _counts(fewest, max(fewest, siting.most_useful))
    found: dict[int, Median] = {}
    # A first round puts every point on the chart, in an order that spans it early. For a region,
    # proofs wait for a second round, from the end where they are quickest.
    spanning = sorted(counts, key=lambda count: f"{counts.index(count):08b}"[::-1])
    for prove, order, start in (is_commune, spanning, 0.0), (True, counts[::-1], 0.5):
        for done, count in enumerate(order):
            if effort.control.stopped:
                break
            if count not in found or not found[count].is_proven:
                share = _POINT_SHARE_OF_TIME if prove and not is_commune else 1
                point = effort.part(seconds=share * effort.seconds)
                median = siting.best(count, cover, point, prove=prove)
                if count not in found or median.total <= found[count].total:
                    found[count] = median
            effort.control.report(start + 0.5 * (done + 1) / len(counts))
    return _curve(siting, found)


def _counts(fewest: int, most: int) -> list[int]:
    if most <= COMMUNE_SITES:
        return list(range(fewest, most + 1))
    spread = np.geomspace(fewest, most, _REGION_POINTS)
    # Planners think in round numbers.
    rounded = {round(float(f"{count:.2g}")) for count in spread[1:-1]}
    return sorted({fewest, most} | {count for count in rounded if fewest < count < most})


def _curve(siting: Siting, found: dict[int, Median]) -> WalkCurve:
    people, points = siting.problem.people[siting.inhabited], []
    for count, median in sorted(found.items()):
        km = siting.walks_km(median.sites)
        has_route = np.isfinite(km)
        mean = np.average(km[has_route], weights=people[has_route])
        cut_off = people[~has_route & np.isfinite(siting.nearest_km)].sum()
        points.append((count, mean, km[has_route].max(), median.is_proven, cut_off))
    return WalkCurve(*np.reshape(points, (-1, 5)).T)
