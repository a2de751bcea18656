"""Branch and bound for the plan of least hardship within one budget.

Sites are decided largest first, as for the front. A node is dropped if its plans cannot meet
enough need, or if even the ideal sharing of the most that they can hand out leaves more hardship
than the best plan so far. In that sharing, each village walks only to its closest site that is
still possible. At equilibrium it also keeps its present net ration, which no opening can lower.
"""

from typing import NamedTuple

import numpy as np

from reliefplan.behaviour.compiling import Compiled, kernel
from reliefplan.behaviour.forest import Memory, copy_memory, level_of
from reliefplan.behaviour.scorer import (
    EQUILIBRIUM,
    Scorer,
    fresh_scorer,
    toggle,
    uncovered,
)
from reliefplan.model.values import Floats, Indices, Mask
from reliefplan.optimise.archive import count_up_to
from reliefplan.optimise.bounds import Knapsack
from reliefplan.optimise.candidates import Candidates
from reliefplan.optimise.one_budget.hardship_ranking import (
    SAME_HARDSHIP,
    SQUARED_HARDSHIP,
    BestSoFar,
    Requirements,
    keep_if_best,
)
from reliefplan.optimise.scoring import switch_to
from reliefplan.optimise.task import Task

_HALVINGS = 9


class _Nodes(NamedTuple):
    """The nodes from the root down, a row each. Each opens one site more than the last."""

    depth: Indices
    """The number of sites decided."""
    cost: Floats
    capacity: Floats
    uncovered: Floats
    closest: Floats
    """By village: the walk to the closest open site, in reaches, and at most 1."""
    floor: Floats
    """By village: a net ration that no plan under the node goes below."""
    memory: Memory


class _Walks(NamedTuple):
    """In reaches and at most 1, with a column for each village."""

    to_site: Floats
    to_undecided: Floats
    """By depth: to the closest of the sites from that depth on."""


class HardshipWalk:
    """A tree of plans, to walk in stages."""

    def __init__(self, task: Task, requirements: Requirements) -> None:
        self._task, self._requirements, self._scorer = task, requirements, fresh_scorer(task.scorer)
        network, candidates = task.scorer.network, task.candidates
        villages = network.ground - network.sites
        to_site = np.ones((network.sites, villages))
        for site in range(network.sites):
            arcs = slice(network.first_arc[site], network.first_arc[site + 1])
            walks = np.minimum(network.arc_length[arcs] / requirements.reach, 1)
            to_site[site, network.arc_end[arcs] - network.sites] = walks
        last_first = np.vstack([np.ones(villages), to_site[task.knapsack.order[::-1]]])
        self._walks = _Walks(to_site, np.minimum.accumulate(last_first)[::-1].copy())

        rows = len(task.knapsack.order) + 2
        self._nodes = _Nodes(
            depth=np.zeros(rows, np.int64),
            cost=np.zeros(rows),
            capacity=np.zeros(rows),
            uncovered=np.zeros(rows),
            closest=np.zeros((rows, villages)),
            floor=np.zeros((rows, villages)),
            memory=np.zeros((rows, len(self._scorer.forest.memory)), np.uint64),
        )
        self.start(candidates.required)

    def start(self, plan: Mask) -> None:
        """Take on the plans that add any sites to this one."""
        nodes, candidates = self._nodes, self._task.candidates
        nodes.depth[0] = self._row = 0
        nodes.cost[0], nodes.capacity[0] = plan @ candidates.cost, plan @ candidates.capacity
        nodes.uncovered[0] = switch_to(self._task, self._scorer, plan)
        nodes.closest[0] = self._walks.to_site[plan].min(axis=0, initial=1)
        nodes.memory[0] = self._scorer.forest.memory
        self._is_in_root = plan

    @property
    def is_walked(self) -> bool:
        return self._row < 0

    def advance(self, best_so_far: BestSoFar, allowance: int, halt: Mask) -> int:
        """Walk on for at most so many evaluations, and return the number made."""
        task = self._task
        self._row, made = _walk(
            self._requirements,
            task.candidates,
            task.knapsack,
            self._walks,
            self._scorer,
            self._nodes,
            self._is_in_root,
            self._row,
            best_so_far,
            allowance,
            halt,
        )
        return made


@Compiled
def _walk(
    requirements: Requirements,
    candidates: Candidates,
    knapsack: Knapsack,
    walks: _Walks,
    scorer: Scorer,
    nodes: _Nodes,
    is_in_root: Mask,
    row: int,
    best_so_far: BestSoFar,
    allowance: int,
    halt: Mask,
) -> tuple[int, int]:
    made, room = 0, candidates.most_centres
    copy_memory(nodes.memory[0], scorer.forest.memory)
    keep_if_best(requirements, candidates, scorer, best_so_far)
    for site in range(scorer.network.sites):
        room -= is_in_root[site]
    while row >= 0 and made < allowance and not halt[0]:
        can_grow = row < room and nodes.depth[row] < len(knapsack.order)
        if not (
            can_grow
            and _is_promising(requirements, knapsack, walks, scorer, nodes, row, best_so_far)
        ):
            row -= 1
            continue
        site, child = knapsack.order[nodes.depth[row]], row + 1
        nodes.depth[row] += 1
        if is_in_root[site] or candidates.useful[site] == 0:
            continue
        _fill_child(candidates, walks, nodes, row, site)
        fits = (
            nodes.cost[child] <= requirements.budget
            and nodes.capacity[child] <= candidates.most_capacity
        )
        if fits and _is_promising(requirements, knapsack, walks, scorer, nodes, child, best_so_far):
            copy_memory(nodes.memory[row], scorer.forest.memory)
            toggle(scorer, site)
            _save_solved(scorer, nodes, child)
            keep_if_best(requirements, candidates, scorer, best_so_far)
            row, made = child, made + 1
    return row, made


@kernel
def _fill_child(candidates: Candidates, walks: _Walks, nodes: _Nodes, row: int, site: int) -> None:
    """Fill the next row with what is known of opening a site before it is scored."""
    child = row + 1
    nodes.depth[child] = nodes.depth[row]
    nodes.cost[child] = nodes.cost[row] + candidates.cost[site]
    nodes.capacity[child] = nodes.capacity[row] + candidates.capacity[site]
    nodes.uncovered[child] = nodes.uncovered[row] - candidates.useful[site]
    for village in range(nodes.closest.shape[1]):
        walk = walks.to_site[site, village]
        nodes.closest[child, village] = min(nodes.closest[row, village], walk)
        nodes.floor[child, village] = nodes.floor[row, village]


@kernel
def _save_solved(scorer: Scorer, nodes: _Nodes, row: int) -> None:
    copy_memory(scorer.forest.memory, nodes.memory[row])
    nodes.uncovered[row] = uncovered(scorer)
    if scorer.model == EQUILIBRIUM:
        for village in range(nodes.floor.shape[1]):
            level = level_of(scorer.forest, scorer.network.sites + village)
            nodes.floor[row, village] = level if level > SAME_HARDSHIP else 0.0


@kernel
def _is_promising(
    requirements: Requirements,
    knapsack: Knapsack,
    walks: _Walks,
    scorer: Scorer,
    nodes: _Nodes,
    row: int,
    best_so_far: BestSoFar,
) -> bool:
    depth = nodes.depth[row]
    first, end = knapsack.first_entry[depth], knapsack.first_entry[depth + 1]
    entry = max(
        count_up_to(knapsack.cost, first, end, requirements.budget - nodes.cost[row]) - 1, first
    )
    least_uncovered = nodes.uncovered[row] - knapsack.supply[entry]
    if least_uncovered > requirements.most_uncovered:
        return False
    rations = (scorer.total_need - least_uncovered) / scorer.need
    # Any price on a ration gives a valid bound. The best one has the rations just used up.
    low, high = 0.0, 2.0
    for _ in range(_HALVINGS):
        price = (low + high) / 2
        lack, used = _ideal_sharing(walks, scorer, nodes, row, price)
        if (lack + price * (used - rations)) / requirements.people > best_so_far.rank[
            SQUARED_HARDSHIP
        ] + SAME_HARDSHIP:
            return False
        low, high = (price, high) if used > rations else (low, price)
    return True


@kernel
def _ideal_sharing(
    walks: _Walks, scorer: Scorer, nodes: _Nodes, row: int, price: float
) -> tuple[float, float]:
    """Return the squared lack, and the rations used, that minimise lack + price × rations."""
    lack = used = 0.0
    depth, first = nodes.depth[row], scorer.network.sites
    for village in range(nodes.floor.shape[1]):
        walk = min(nodes.closest[row, village], walks.to_undecided[depth, village])
        floor, people = nodes.floor[row, village], scorer.network.size[first + village]
        net_ration = min(max(1 - price / 2, floor), 1 - walk)
        its_lack, share = (1 - net_ration) ** 2, net_ration + walk
        if floor == 0 and its_lack + price * share > 1:  # better left at home
            its_lack, share = 1.0, 0.0
        lack, used = lack + people * its_lack, used + people * share
    return lack, used
