"""What the limits leave to choose from."""

import math
from typing import NamedTuple

import numpy as np

from reliefplan.language import _, at_least, listing, number
from reliefplan.model import InputError, Limits, NoPlanError, Problem, cost_ceiling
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


def allowed_sites(problem: Problem, limits: Limits) -> Mask:
    """Return which of the area's sites are neither excluded nor too large."""
    allowed = problem.capacity <= _ceiling(limits.max_centre_capacity)
    allowed[problem.area.site_indices(limits.exclude)] = False
    return allowed


def candidates_within(problem: Problem, limits: Limits) -> Candidates:
    """Return the sites that some plan within the limits opens. The limits may allow no plan."""
    required = np.zeros(len(problem.capacity), np.bool_)
    required[problem.area.site_indices(limits.must_open)] = True
    most_capacity = _ceiling(limits.max_total_capacity)
    most_centres = len(required) if limits.max_centres is None else limits.max_centres
    fits = problem.capacity + problem.capacity[required].sum() <= most_capacity
    fits &= required.sum() < most_centres
    sites = np.flatnonzero(required | (fits & allowed_sites(problem, limits)))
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
    """Return a plan that no other within the limits undercuts."""
    if candidates.required.any():
        return candidates.required.copy()
    return np.arange(len(candidates.cost)) == candidates.cost.argmin()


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


def _ceiling(limit: float | None) -> float:
    return np.inf if limit is None else cost_ceiling(limit)


def check_limits(problem: Problem, limits: Limits) -> None:
    """Raise InputError if two limits clash, and NoPlanError if they leave no plan."""
    _check_required_sites(problem, limits)
    if limits.max_centres == 0:
        raise NoPlanError(_("No plan fits: “Most centres” is 0. Allow at least one centre."))
    offered = np.delete(problem.capacity, problem.area.site_indices(limits.exclude))
    if not len(offered):
        raise NoPlanError(_("No plan fits: “Exclude” names every site. Leave at least one in."))
    caps = {_("Largest centre"): limits.max_centre_capacity}
    caps[_("Stock on hand")] = limits.max_total_capacity
    for name, cap in caps.items():
        if cap is not None and offered.min() > cost_ceiling(cap):
            raise NoPlanError(
                _(
                    "No plan fits: “{limit}” is {cap}, but the smallest centre holds {least}.",
                    limit=name,
                    cap=number(cap, 2),
                    least=at_least(offered.min()),
                )
            )


def _check_required_sites(problem: Problem, limits: Limits) -> None:
    required = problem.area.site_indices(limits.must_open)
    capacity = problem.capacity[required]
    if (too_large := required[capacity > _ceiling(limits.max_centre_capacity)]).size:
        raise InputError(
            _(
                "“Must open” names {ids}, but “Largest centre” rules that out. "
                "Raise it to {least}, or change “Must open”.",
                ids=listing(problem.area.sites[site].id for site in too_large),
                least=at_least(capacity.max()),
            )
        )
    if limits.max_centres is not None and len(required) > limits.max_centres:
        raise InputError(
            _(
                "“Must open” names more sites than “Most centres” allows. "
                "Raise it to {least}, or change “Must open”.",
                least=number(len(required)),
            )
        )
    if capacity.sum() > _ceiling(limits.max_total_capacity):
        raise InputError(
            _(
                "The sites in “Must open” hold more than “Stock on hand”. "
                "Raise it to {least}, or change “Must open”.",
                least=at_least(capacity.sum()),
            )
        )
