"""What a balanced plan must keep to, and the best such plan so far."""

from typing import NamedTuple

import numpy as np

from reliefplan.behaviour.compiling import kernel, large_kernel
from reliefplan.behaviour.scorer import Scorer, squared_lack, uncovered
from reliefplan.model.staircase import SAME_COST
from reliefplan.model.values import Floats, Mask
from reliefplan.optimise.candidates import Candidates

SQUARED_HARDSHIP, UNCOVERED, COST, CENTRES = range(4)
SAME_HARDSHIP = 1e-10
_SAME_SHARE_OF_NEED = 1e-10


class Requirements(NamedTuple):
    budget: float
    most_uncovered: float
    reach: float
    """In the network's unit of length."""
    people: float


class BestSoFar(NamedTuple):
    """The best plan so far, with the figures that rank it."""

    rank: Floats
    """Hardship squared, uncovered need, cost and centres."""
    is_open: Mask

    @classmethod
    def none_yet(cls, sites: int) -> "BestSoFar":
        return cls(np.full(4, np.inf), np.zeros(sites, np.bool_))

    def copy(self) -> "BestSoFar":
        return BestSoFar(self.rank.copy(), self.is_open.copy())

    def beats(self, rival: "BestSoFar", total_need: float) -> bool:
        squared_hardship, left, cost, centres = self.rank.tolist()
        return squared_hardship < np.inf and _ranks_first(
            (squared_hardship, left, cost, centres), self.is_open, rival, total_need
        )


@large_kernel
def keep_if_best(
    requirements: Requirements, candidates: Candidates, scorer: Scorer, best_so_far: BestSoFar
) -> float:
    """Keep the scorer's plan if it qualifies and ranks first. Return its hardship squared."""
    is_open, left = scorer.forest.is_open, uncovered(scorer)
    squared_hardship = squared_lack(scorer, requirements.reach) / requirements.people
    if (
        left > requirements.most_uncovered
        or squared_hardship > best_so_far.rank[SQUARED_HARDSHIP] + SAME_HARDSHIP
    ):
        return squared_hardship
    cost = centres = 0.0
    for site in range(len(is_open)):
        cost, centres = cost + candidates.cost[site] * is_open[site], centres + is_open[site]
    rank = squared_hardship, left, cost, centres
    if (
        cost <= requirements.budget
        and centres
        and _ranks_first(rank, is_open, best_so_far, scorer.total_need)
    ):
        best_so_far.rank[SQUARED_HARDSHIP], best_so_far.rank[UNCOVERED] = squared_hardship, left
        best_so_far.rank[COST], best_so_far.rank[CENTRES] = cost, centres
        for site in range(len(is_open)):
            best_so_far.is_open[site] = is_open[site]
    return squared_hardship


@kernel
def _ranks_first(
    rank: tuple[float, float, float, float], is_open: Mask, rival: BestSoFar, total_need: float
) -> bool:
    """Rank by hardship, uncovered need, cost and centres. Full ties go to the first listed."""
    noise = SAME_HARDSHIP, _SAME_SHARE_OF_NEED * total_need, (SAME_COST - 1) * rank[COST], 0.0
    for key in range(4):
        if abs(rank[key] - rival.rank[key]) > noise[key]:
            return rank[key] < rival.rank[key]
    for site in range(len(is_open)):
        if is_open[site] != rival.is_open[site]:
            return is_open[site]
    return False
