"""The best so far at each cost: the one look-up that fronts and bounds share."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from reliefplan.model.values import Floats

SAME_COST = 1 + 1e-12
"""Costs within this factor of each other differ only by rounding in their sums."""


def cost_ceiling(budget: float) -> float:
    """Return the highest cost that counts as within a budget."""
    return budget * SAME_COST


class Staircase(NamedTuple):
    """From `costs[i]` until the next cost, the uncovered need is `uncovered[i]`. Costs rise.

    Look-ups take one cost or an array. Below the first step, the uncovered need is infinite.
    """

    costs: Floats
    uncovered: Floats

    @classmethod
    def tidied(cls, costs: Floats, uncovered: Floats) -> "Staircase":
        """Return the best so far of steps by rising cost, without those that change nothing."""
        uncovered = np.minimum.accumulate(uncovered)
        last_of_its_cost = np.append(costs[1:] > costs[:-1], True)
        costs, uncovered = costs[last_of_its_cost], uncovered[last_of_its_cost]
        falls = np.append(True, uncovered[1:] < uncovered[:-1])
        return cls(costs[falls], uncovered[falls])

    def step_within(self, budget: ArrayLike) -> Any:
        """Return the place of the dearest step within a budget, or -1."""
        return np.searchsorted(self.costs, np.multiply(budget, SAME_COST), side="right") - 1

    def within(self, budget: ArrayLike) -> Any:
        """Return the uncovered need for at most this cost."""
        return self._height(self.step_within(budget))

    def cheaper_than(self, cost: ArrayLike) -> Any:
        """Return the uncovered need for less than this cost, by more than rounding."""
        return self._height(np.searchsorted(self.costs, np.divide(cost, SAME_COST)) - 1)

    def _height(self, step: Any) -> Any:
        heights = self.uncovered[step] if len(self.uncovered) else np.inf
        return np.where(step < 0, np.inf, heights)[()]
