"""How walks shorten as centres are added."""

from dataclasses import dataclass, replace

import numpy as np

from reliefplan.model import Limits, Problem, Solving
from reliefplan.model.values import Floats, Indices, Mask, frozen
from reliefplan.optimise.control import Control
from reliefplan.optimise.sizing.median import Median
from reliefplan.optimise.sizing.refusals import check_sites, check_walk_limit
from reliefplan.optimise.sizing.siting import Effort, Siting

_USUAL_SECONDS = 12.0
_COMMUNE_SITES = 150
_REGION_POINTS = 36


@dataclass(frozen=True, eq=False)
class WalkCurve:
    """Walks to the nearest centre, over the inhabited villages that have a route to one."""

    centres: Indices
    mean_walk_km: Floats
    longest_walk_km: Floats
    is_proven: Mask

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
    effort = Effort.of(control, min(solving.time_limit or np.inf, _USUAL_SECONDS))
    check_sites(problem, limits, siting)
    check_walk_limit(replace(limits, max_centres=None), siting, effort)
    fewest = max(1, len(siting.fewest(effort).sites))
    counts = _counts(fewest, max(fewest, siting.most_useful))
    found: dict[int, Median] = {}
    # A first round puts every point on the chart. The second proves those that it has time for.
    for prove, start, end in (False, 0.0, 0.4), (True, 0.4, 1.0):
        for done, count in enumerate(counts):
            if effort.control.stopped:
                break
            if count not in found or found[count].bound < found[count].total:
                point = effort.part(min(1, 3 / len(counts)) if len(counts) else 1, 0, 0)
                point = replace(point, control=replace(point.control, progress=None))
                found[count] = siting.best(count, point, prove=prove)
            control.report(start + (end - start) * (done + 1) / len(counts))
    return _curve(siting, found)


def _counts(fewest: int, most: int) -> list[int]:
    if most <= _COMMUNE_SITES:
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
        points.append((count, mean, km[has_route].max(), median.bound >= median.total))
    return WalkCurve(*np.reshape(points, (-1, 4)).T)
