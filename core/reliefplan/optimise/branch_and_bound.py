"""The whole front by walking the tree of plans: all of it, or only what bounds leave open."""

import functools

import numpy as np

from reliefplan.behaviour.scorer import fresh_scorer
from reliefplan.model import TOLERANCE
from reliefplan.model.values import Indices, Mask
from reliefplan.optimise.archive import SAME_COST, Plans, free_rows, front_of, joined
from reliefplan.optimise.bounds import Bound, tidied
from reliefplan.optimise.control import Control
from reliefplan.optimise.scoring import score
from reliefplan.optimise.task import Task, smallest_task
from reliefplan.optimise.tree_walk import Gaps, Nodes, Path, Walk, empty_path, walk_subtrees
from reliefplan.optimise.workers import LANES, Effort, Workers, shared_out

_FIRST_ROUND = 256
_LONGEST_ROUND = 32_768
_MOST_FINDS = 4_096


class Tree:
    """The part of the tree of plans that has not been walked yet."""

    def __init__(self, task: Task, *, prunes: bool) -> None:
        self._task, self._prunes = task, prunes
        self._round_length = _FIRST_ROUND
        required = task.choices.required[None]
        self._nodes = Nodes(
            depth=np.zeros(1, np.int64),
            is_open=required.copy(),
            cost=required @ task.choices.cost,
            uncovered=score(task, required).uncovered,
            floor=np.zeros(1),
        )

    @property
    def is_walked(self) -> bool:
        return not len(self._nodes.depth)

    @property
    def share_walked(self) -> float:
        return 1 - float((0.5**self._nodes.depth).sum())

    def advance(self, gaps: Gaps, front: Plans, effort: Effort, workers: Workers) -> Plans:
        """Walk for a round. Return the plans met that are in a gap and are news to the front."""
        task, nodes = self._task, self._nodes
        most_cost = np.inf if len(front.cost) else float(gaps.cost[-1])
        walk = Walk(task.choices, task.knapsack, gaps, front, most_cost, self._prunes, workers.halt)
        lanes = min(LANES, len(nodes.depth))
        allowances = shared_out(effort.evaluations_left, lanes, self._round_length)
        # Deepest first, which keeps the list of nodes short.
        deepest_first = np.argsort(-nodes.depth, kind="stable")
        pieces = [
            (_take(nodes, deepest_first[lane :: len(allowances)]), allowance)
            for lane, allowance in enumerate(allowances)
        ]
        left, finds, evaluations = zip(
            *workers.map(lambda piece: self._walk(walk, *piece), pieces), strict=True
        )
        self._nodes = _joined(*left)
        self._round_length = min(2 * self._round_length, _LONGEST_ROUND)
        effort.spend(sum(evaluations))
        effort.report(self.share_walked)
        return joined(finds)

    def _walk(self, walk: Walk, nodes: Nodes, allowance: int) -> tuple[Nodes, Plans, int]:
        scorer = fresh_scorer(self._task.scorer)
        path = empty_path(scorer, min(walk.choices.most_centres, allowance) + 2)
        finds = free_rows(min(allowance, _MOST_FINDS), self._task.site_count)
        begun, rows, evaluations = walk_subtrees(walk, scorer, path, nodes, finds, allowance)
        unfinished = _unfinished(path, rows, walk.knapsack.order)
        return _joined(unfinished, _take(nodes, slice(begun, None))), finds, evaluations

    def bound(self, front: Plans) -> Bound:
        """Return the bound given that every plan met so far is on this front or is beaten."""
        known, nodes = self._task.bound, self._nodes
        steps = np.union1d(known.costs, front.cost)
        least = Bound(front.cost, front.uncovered).at(steps)
        in_doubt = np.flatnonzero(known.at(steps) < least - TOLERANCE)
        dearest = np.append(steps[1:] / SAME_COST, np.inf)[in_doubt]
        for node, depth in enumerate(nodes.depth):
            cost, supply = self._task.knapsack.table(depth)
            leaves = np.maximum(nodes.uncovered[node] - supply, nodes.floor[node])
            entry = np.searchsorted(nodes.cost[node] + cost, dearest, side="right")
            least[in_doubt] = np.minimum(least[in_doubt], np.append(np.inf, leaves)[entry])
        return tidied(steps, np.maximum(least, known.at(steps)))


def _take(nodes: Nodes, rows: Indices | slice) -> Nodes:
    return Nodes(*(column[rows] for column in nodes))


def _joined(*batches: Nodes) -> Nodes:
    return Nodes(*map(np.concatenate, zip(*batches, strict=True)))


def _unfinished(path: Path, rows: int, order: Indices) -> Nodes:
    """Return the nodes of a path. Each lacks the centres that the rows after it opened."""
    is_open: Mask = np.tile(path.is_open, (rows, 1))
    for row in range(rows - 1):
        is_open[: row + 1, order[path.depth[row] - 1]] = False
    return Nodes(
        path.depth[:rows], is_open, path.cost[:rows], path.uncovered[:rows], path.floor[:rows]
    )


def open_gaps(front: Plans, bound: Bound) -> Gaps:
    """Return where a plan would improve on a front, except where the bound rules that out."""
    cost = np.append(np.nextafter(front.cost / SAME_COST, -1), np.inf)
    uncovered = np.append(np.inf, front.uncovered - TOLERANCE)
    least = np.append(np.inf, bound.uncovered)[np.searchsorted(bound.costs, cost, side="right")]
    return Gaps(cost[least < uncovered], uncovered[least < uncovered])


def walk_tree(task: Task, tree: Tree, front: Plans, effort: Effort) -> Plans:
    """Improve a front until the tree is walked or the effort is spent."""
    with Workers(effort) as workers:
        while not tree.is_walked and not effort.is_spent:
            finds = tree.advance(open_gaps(front, task.bound), front, effort, workers)
            front = front_of([front, finds])
    return front


@functools.cache
def load_tree_walk() -> None:
    """Compile the kernels that walk and score, so that no time limit has to wait for them."""
    task = smallest_task()
    walk_tree(task, Tree(task, prunes=True), free_rows(0, 1), Effort(Control()))
