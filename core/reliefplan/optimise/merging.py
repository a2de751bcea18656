"""What two solves of one problem know together."""

from dataclasses import replace

import numpy as np

from reliefplan.model import Front, Staircase
from reliefplan.optimise.archive import Plans, front_of


def merged(first: Front, second: Front) -> Front:
    """Return the best plans and the tightest bounds of two fronts of one problem and limits."""
    for front in first, second:
        if front.status == "proven":
            return front
    plans = front_of([_plans(first), _plans(second)])
    steps = np.union1d(first.bound_costs, second.bound_costs)
    least = np.maximum(first.bound.within(steps), second.bound.within(steps))
    bound = Staircase.tidied(steps[least < np.inf], least[least < np.inf])
    return replace(
        max(first, second, key=lambda front: front.evaluations),
        costs=plans.cost,
        uncovered=plans.uncovered,
        packed_sites=plans.packed,
        bound_costs=bound.costs,
        bound_uncovered=bound.uncovered,
        evaluations=first.evaluations + second.evaluations,
        thinned=first.thinned or second.thinned,
    )


def _plans(front: Front) -> Plans:
    centres = np.bitwise_count(front.packed_sites).sum(axis=1, dtype=np.int64)
    return Plans(front.costs, front.uncovered, centres, front.packed_sites)
