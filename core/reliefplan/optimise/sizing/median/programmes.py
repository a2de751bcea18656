"""The p-median and set covering problems as integer programmes, for HiGHS."""

import math
import time
from typing import Any, NamedTuple

import numpy as np

from reliefplan.model.values import Floats, Mask
from reliefplan.optimise.control import Control
from reliefplan.optimise.sizing.median.pairs import Pairs, village_of

_OPTIMAL, _INFEASIBLE = 0, 2


class Answer(NamedTuple):
    is_open: Mask | None
    bound: float
    """No solution is below it. It is infinite if there is none."""
    is_proven: bool


def median_programme(pairs: Pairs, count: int, may_fall_back: Mask, control: Control) -> Answer:
    """Open at most this many sites. The variables are the sites, the pairs and the fallbacks."""
    from scipy import sparse

    village, villages, size = village_of(pairs), len(pairs.people), len(pairs.km)
    ones, each = np.ones(size), np.arange(size)
    at_site = sparse.coo_array((ones, (each, pairs.site)), (size, pairs.sites))
    of_village = sparse.coo_array((ones, (village, each)), (villages, size))
    rows = sparse.block_array(
        [
            [None, of_village, sparse.eye_array(villages)],
            [-at_site, sparse.eye_array(size), None],
            [sparse.coo_array(np.ones((1, pairs.sites))), None, None],
        ]
    )
    fallback = np.where(may_fall_back, pairs.people * pairs.fallback_km, 0)
    cost = np.concatenate([np.zeros(pairs.sites), pairs.people[village] * pairs.km, fallback])
    low = np.concatenate([np.ones(villages), np.full(size + 1, -np.inf)])
    high = np.concatenate([np.ones(villages), np.zeros(size), [count]])
    most = np.append(np.ones(pairs.sites + size), may_fall_back).astype(np.float64)
    return _solve(cost, (rows, low, high), most, pairs.sites, control)


def cover_programme(pairs: Pairs, cost: Floats, count: float, control: Control) -> Answer:
    """Open the cheapest sites, up to a count, that include one from every village's list."""
    from scipy import sparse

    villages = len(pairs.people)
    lists = sparse.coo_array(
        (np.ones(len(pairs.km)), (village_of(pairs), pairs.site)), (villages, pairs.sites)
    )
    rows = sparse.vstack([lists, sparse.coo_array(np.ones((1, pairs.sites)))])
    low, high = np.append(np.ones(villages), 0), np.append(np.full(villages, np.inf), count)
    return _solve(cost, (rows, low, high), np.ones(pairs.sites), pairs.sites, control)


def _solve(
    cost: Floats, rows: tuple[Any, Floats, Floats], most: Floats, sites: int, control: Control
) -> Answer:
    from scipy.optimize import Bounds, LinearConstraint, milp

    if control.stopped:
        return Answer(None, 0.0, False)
    # HiGHS's tolerances are absolute. A power of two brings costs to its scale without rounding.
    scale = 2.0 ** (14 - math.frexp(cost.max())[1]) if (cost % 1).any() else 1.0
    result = milp(
        cost * scale,
        constraints=LinearConstraint(rows[0].tocsc(), *rows[1:]),
        integrality=np.arange(len(cost)) < sites,
        bounds=Bounds(0, most),
        options={"mip_rel_gap": 0, "time_limit": max(0.01, control.deadline - time.monotonic())},
    )
    if result.status == _INFEASIBLE:
        return Answer(None, np.inf, True)
    is_open = None if result.x is None else result.x[:sites] > 0.5
    bound = max(0.0, result.get("mip_dual_bound") or 0.0) / scale
    return Answer(is_open, bound, result.status == _OPTIMAL)
