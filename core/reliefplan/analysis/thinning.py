"""Which plans of a long front are worth drawing or scoring again."""

import numpy as np

from reliefplan.model import Front
from reliefplan.model.values import Indices

_KNEE_PLANS = 40
_KNEE_SHARE = 0.08


def knee_start(front: Front) -> int:
    """Return where the knee begins: the last stretch, where money stops buying as much."""
    near_the_end = front.uncovered[-1] + _KNEE_SHARE * (front.uncovered[0] - front.uncovered[-1])
    by_need = int((front.uncovered > near_the_end).sum())
    return max(0, min(by_need, len(front) - _KNEE_PLANS // 4))


def sample(front: Front, most: int) -> Indices:
    """Return up to `most` plans: the last ones, and others spread evenly by cost."""
    if len(front) <= most:
        return np.arange(len(front))
    last = np.arange(len(front) - min(_KNEE_PLANS, most // 3), len(front))
    each = (most - len(last)) // 2
    budgets = np.concatenate(
        [np.linspace(front.costs[start], front.costs[-1], each) for start in (0, knee_start(front))]
    )
    return np.union1d(front.found.step_within(budgets), last)
