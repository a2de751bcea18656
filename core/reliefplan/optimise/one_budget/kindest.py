"""What a balanced plan must keep to, and the best such plan so far."""

from typing import NamedTuple

import numpy as np

from reliefplan.behaviour.compiling import kernel, large_kernel
from reliefplan.behaviour.scorer import Scorer, squared_lack, uncovered
from reliefplan.model.staircase import SAME_COST
from reliefplan.model.values import Floats, Mask
from reliefplan.optimise.candidates import Candidates

LACK, UNCOVERED, COST, CENTRES = range(4)
SAME_LACK = 1e-10
_SAME_SHARE_OF_NEED = 1e-10


class Brief(NamedTuple):
    budget: float
    most_uncovered: float
    reach: float
    """In the network's unit of length."""
    people: float


class Kindest(NamedTuple):
    """A plan, with its place in the ranking. Its lack is its hardship squared."""

    rank: Floats
    is_open: Mask

    @classmethod
    def none_yet(cls, sites: int) -> "Kindest":
        return cls(np.full(4, np.inf), np.zeros(sites, np.bool_))

    def copy(self) -> "Kindest":
        return Kindest(self.rank.copy(), self.is_open.copy())

    def beats(self, rival: "Kindest", total_need: float) -> bool:
        lack, left, cost, centres = self.rank.tolist()
        return lack < np.inf and _ranks_first(
            (lack, left, cost, centres), self.is_open, rival, total_need
        )


@large_kernel
def offer(brief: Brief, candidates: Candidates, scorer: Scorer, kindest: Kindest) -> float:
    """Keep the scorer's plan if it fits the brief and ranks first. Return its lack."""
    is_open, left = scorer.forest.is_open, uncovered(scorer)
    lack = squared_lack(scorer, brief.reach) / brief.people
    if left > brief.most_uncovered or lack > kindest.rank[LACK] + SAME_LACK:
        return lack
    cost = centres = 0.0
    for site in range(len(is_open)):
        cost, centres = cost + candidates.cost[site] * is_open[site], centres + is_open[site]
    rank = lack, left, cost, centres
    if cost <= brief.budget and centres and _ranks_first(rank, is_open, kindest, scorer.total_need):
        kindest.rank[LACK], kindest.rank[UNCOVERED] = lack, left
        kindest.rank[COST], kindest.rank[CENTRES] = cost, centres
        for site in range(len(is_open)):
            kindest.is_open[site] = is_open[site]
    return lack


@kernel
def _ranks_first(
    rank: tuple[float, float, float, float], is_open: Mask, rival: Kindest, total_need: float
) -> bool:
    """Rank by lack, uncovered need, cost and centres. Full ties go to the first listed."""
    noise = SAME_LACK, _SAME_SHARE_OF_NEED * total_need, (SAME_COST - 1) * rank[COST], 0.0
    for key in range(4):
        if abs(rank[key] - rival.rank[key]) > noise[key]:
            return rank[key] < rival.rank[key]
    for site in range(len(is_open)):
        if is_open[site] != rival.is_open[site]:
            return is_open[site]
    return False
