"""Branch and bound over a few sites around one spot, with the rest of a plan held as it is."""

from typing import NamedTuple

import numpy as np

from reliefplan.model.values import Mask
from reliefplan.optimise.archive import Plans
from reliefplan.optimise.bounds import build_knapsack
from reliefplan.optimise.exact.subtree_worker import SubtreeWorker
from reliefplan.optimise.exact.tree_walk import Gaps, Walk
from reliefplan.optimise.task import Task


class Neighbourhood(NamedTuple):
    plan: Mask
    undecided: Mask
    most_cost: float
    evaluations: int


def draw_undecided_sites(
    task: Task, plan: Mask, count: int, most_cost: float, random: np.random.Generator
) -> Mask:
    """Draw about this many sites, up to half of them open, favouring those near one village."""
    network = task.scorer.network
    village = random.integers(network.sites, network.ground)
    arcs = slice(network.first_arc[village], network.first_arc[village + 1])
    rank = np.full(network.sites, float(network.sites))
    rank[network.arc_end[arcs]] = 1 + np.arange(arcs.stop - arcs.start)
    likely_first = np.argsort(rank ** random.uniform(0, 3) * random.exponential(size=len(rank)))
    may_change = ~task.candidates.required & (task.candidates.cost <= most_cost)
    likely_first = likely_first[may_change[likely_first]]
    centres = likely_first[plan[likely_first]][: count // 2]
    others = likely_first[~plan[likely_first]][: count - len(centres)]
    return np.isin(np.arange(network.sites), np.concatenate([centres, others]))


def walk_neighbourhood(
    task: Task, gaps: Gaps, front: Plans, halt: Mask, around: Neighbourhood
) -> tuple[Plans, int]:
    """Return a neighbourhood's plans that improve the front, and the evaluations made."""
    plan, undecided, most_cost, evaluations = around
    if halt[0]:
        return front.take(np.arange(0)), 0
    wanted = slice(int(np.searchsorted(gaps.cost, most_cost)) + 1)
    gaps = Gaps(gaps.cost[wanted], gaps.uncovered[wanted])
    knapsack = build_knapsack(task.candidates, undecided, task.total_need)
    worker = SubtreeWorker.idle(task, len(knapsack.order) + 2)
    worker.start(task, plan & ~undecided, plan | undecided)
    finds, made = worker.walk(
        Walk(task.candidates, knapsack, gaps, front, most_cost, True, halt), evaluations
    )
    return finds, max(made, 1)  # even a walk that ends at once must use up some of the effort
