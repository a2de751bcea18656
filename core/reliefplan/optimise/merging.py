"""What two solves of one problem know together."""

from dataclasses import replace

import numpy as np

from reliefplan.model import Front, Staircase
from reliefplan.model.values import Indices, scale_of
from reliefplan.optimise.archive import Plans, front_of


def merged(first: Front, second: Front) -> Front:
    """Return the best plans and the tightest bounds of two fronts of one problem and limits.

    Of two tied plans with as many centres, that of the first front stays.
    """
    for front in first, second:
        if front.status == "proven":
            return front
    scale = scale_of(first.total_need)
    sites = np.arange(len(first.site_ids))
    plans = front_of([plans_among(front, sites, scale) for front in (first, second)])
    steps = np.union1d(first.bound_costs, second.bound_costs)
    least = np.maximum(first.bound.within(steps), second.bound.within(steps))
    bound = Staircase.tidied(steps[least < np.inf], least[least < np.inf])
    return replace(
        max(first, second, key=lambda front: front.evaluations),
        costs=plans.cost,
        uncovered=plans.uncovered * scale,
        packed_sites=plans.packed,
        bound_costs=bound.costs,
        bound_uncovered=bound.uncovered,
        evaluations=first.evaluations + second.evaluations,
        thinned=first.thinned or second.thinned,
    )


def plans_among(front: Front, sites: Indices, scale: float) -> Plans:
    """Return a front's plans over these sites, which must include all that it opens."""
    packed = front.packed_sites
    if len(sites) < len(front.site_ids):
        packed = np.packbits(np.unpackbits(packed, axis=1)[:, sites], axis=1)
    centres = np.bitwise_count(packed).sum(axis=1, dtype=np.int64)
    return Plans(front.costs, front.uncovered / scale, centres, packed)
