"""What the limits leave to choose from."""

import math
from typing import NamedTuple

import numpy as np

from reliefplan.model import Limits, Problem
from reliefplan.model.limits import allowed_sites, ceiling
from reliefplan.model.values import Floats, Indices, Mask


class Candidates(NamedTuple):
    """The allowed sites, numbered from 0 in the area's order, and the limits on a plan."""

    sites: Indices
    """Where each is in the area's list."""
    cost: Floats
    capacity: Floats
    useful: Floats
    """The most by which opening a site can lower the uncovered need of any plan."""
    required: Mask
    most_centres: int
    most_capacity: float


def candidates_within(problem: Problem, limits: Limits) -> Candidates:
    """Return the sites that some plan within the limits opens. The limits may allow no plan."""
    required = np.zeros(len(problem.capacity), np.bool_)
    required[problem.area.site_indices(limits.must_open)] = True
    most_capacity = ceiling(limits.max_total_capacity)
    most_centres = len(required) if limits.max_centres is None else limits.max_centres
    fits = problem.capacity + problem.capacity[required].sum() <= most_capacity
    fits &= required.sum() < most_centres
    fits &= allowed_sites(problem, limits)
    # A site that holds nothing adds nothing. It stays only where there would be no plan at all.
    holds_supply = fits & (problem.capacity > 0)
    sites = np.flatnonzero(required | holds_supply if (required | holds_supply).any() else fits)
    return Candidates(
        sites=sites.astype(np.int64),
        cost=problem.cost[sites],
        capacity=problem.capacity[sites],
        useful=np.minimum(problem.capacity[sites], problem.total_need),
        required=required[sites],
        most_centres=min(most_centres, len(sites)),
        most_capacity=_attainable(most_capacity, problem.capacity[sites]),
    )


def grain(values: Floats) -> float:
    """Return the largest whole number that divides all values, or 0 if there is none."""
    is_whole = (values % 1 == 0).all() and values.sum() < 1e11
    return float(np.gcd.reduce(values.astype(np.int64))) if is_whole else 0.0


def _attainable(most: float, capacity: Floats) -> float:
    """Round a cap down to a possible sum, so that no proof has to hunt for the remainder."""
    step = grain(capacity)
    return most // step * step if step and most < np.inf else most


def cheapest_plan(candidates: Candidates) -> Mask:
    """Return a plan that no other within the limits undercuts, except by being of no use."""
    if candidates.required.any():
        return candidates.required.copy()
    first = np.lexsort((candidates.cost, candidates.useful <= 0))[0]
    return np.arange(len(candidates.cost)) == first


def count_plans(candidates: Candidates) -> int:
    """Return how many plans have few enough centres, up to a number far beyond any method."""
    free, required = int((~candidates.required).sum()), int(candidates.required.sum())
    most = min(candidates.most_centres - required, free, 100)
    return sum(math.comb(free, added) for added in range(most + 1))


def within_limits(candidates: Candidates, plans: Mask) -> Mask:
    """Return which rows of open sites are plans that the limits allow."""
    centres = plans.sum(axis=1)
    fits = (centres <= candidates.most_centres) & (
        plans @ candidates.capacity <= candidates.most_capacity
    )
    return fits & (centres > 0) & plans[:, candidates.required].all(axis=1)


def trimmed(candidates: Candidates, plans: Mask, random: np.random.Generator) -> Mask:
    """Open the required sites, and close others at random until each plan is within limits."""
    order = np.argsort(random.random(plans.shape) - candidates.required, axis=1)
    is_open = np.take_along_axis(plans | candidates.required, order, axis=1)
    fits = is_open.cumsum(axis=1) <= candidates.most_centres
    fits &= (is_open * candidates.capacity[order]).cumsum(axis=1) <= candidates.most_capacity
    plans = np.zeros_like(plans)
    np.put_along_axis(plans, order, is_open & fits, axis=1)
    plans[~plans.any(axis=1)] = cheapest_plan(candidates)
    return plans
