"""The whole front by walking the tree of plans: all of it, or only what bounds leave open."""

import functools

import numpy as np

from reliefplan.model import TOLERANCE, Staircase
from reliefplan.model.staircase import SAME_COST
from reliefplan.optimise.archive import Plans, free_rows, front_of, joined
from reliefplan.optimise.control import Control
from reliefplan.optimise.effort import Effort
from reliefplan.optimise.exact.subsets import with_free_subsets
from reliefplan.optimise.exact.subtree_worker import SubtreeWorker
from reliefplan.optimise.exact.tree_walk import Gaps, Path, Walk
from reliefplan.optimise.task import Task, smallest_task
from reliefplan.optimise.workers import LANES, Workers, shared_out

_FIRST_ROUND = 32
_ROUND_GROWTH = 1.25
_LONGEST_ROUND = 16_384
_FEW_FINDS = 8
_MOST_PATH_BYTES = 2**29


class Tree:
    """The part of the tree of plans that has not been walked yet."""

    def __init__(self, task: Task, *, prunes: bool) -> None:
        self._task, self.prunes = task, prunes
        self._round_length = float(_FIRST_ROUND)
        candidates, rows = task.candidates, task.candidates.most_centres + 2
        count = min(LANES, 1 + _MOST_PATH_BYTES // (2 * rows * task.scorer.forest.memory.nbytes))
        self._subtrees = [SubtreeWorker.idle(task, rows) for _ in range(count)]
        self._subtrees[0].start(task, candidates.required, np.ones_like(candidates.required))

    @property
    def _nodes(self) -> list[tuple[Path, int]]:
        return [(worker.path, row) for worker in self._subtrees for row in worker.rows]

    @property
    def is_walked(self) -> bool:
        return not any(worker.rows for worker in self._subtrees)

    def advance(self, gaps: Gaps, front: Plans, effort: Effort, workers: Workers) -> Plans:
        """Walk for a round. Return the plans met that improve the front.

        Given an empty front, return those that are in a gap.
        """
        task = self._task
        most_cost = np.inf if len(front.cost) else float(gaps.cost[-1])
        walk = Walk(
            task.candidates,
            task.knapsack,
            gaps,
            front,
            most_cost,
            self.prunes,
            workers.halt,
            task.scores,
        )
        self._share_work()
        busy = [worker for worker in self._subtrees if worker.rows]
        allowances = shared_out(effort.evaluations_left, len(busy), int(self._round_length))
        pieces = list(zip(busy, allowances, strict=False))
        finds, evaluations = zip(
            *workers.map(lambda piece: piece[0].walk(walk, piece[1]), pieces), strict=True
        )
        self._round_length = min(self._round_length * _ROUND_GROWTH, _LONGEST_ROUND)
        effort.spend(sum(evaluations))
        effort.report(1 - sum(0.5 ** path.depth[row] for path, row in self._nodes))
        return joined(finds)

    def _share_work(self) -> None:
        """Give each idle worker the largest subtree that another worker has not reached yet."""
        for idle in (worker for worker in self._subtrees if not worker.rows):
            if givers := [worker for worker in self._subtrees if len(worker.rows) > 1]:
                idle.take_over(min(givers, key=lambda worker: worker.path.depth[worker.top]))

    def bound(self, front: Plans) -> Staircase:
        """Return the bound given that every plan met so far is on this front or is beaten."""
        known = self._task.bound
        steps = np.union1d(known.costs, front.cost)
        least = front.staircase.within(steps)
        in_doubt = np.flatnonzero(known.within(steps) < least - TOLERANCE)
        next_cost = np.append(steps[1:], np.inf)[in_doubt]
        for path, row in self._nodes:
            cost, supply = self._task.knapsack.table(path.depth[row])
            leaves = np.maximum(path.uncovered[row] - supply, path.floor[row])
            of_node = Staircase(path.cost[row] + cost, leaves).cheaper_than(next_cost)
            least[in_doubt] = np.minimum(least[in_doubt], of_node)
        return Staircase.tidied(steps, np.maximum(least, known.within(steps)))


def open_gaps(front: Plans, bound: Staircase) -> Gaps:
    """Return where a plan would improve on a front, except where the bound rules that out."""
    cost = np.append(np.nextafter(front.cost / SAME_COST, -1), np.inf)
    uncovered = np.append(np.inf, front.uncovered - TOLERANCE)
    least = bound.cheaper_than(np.append(front.cost, np.inf))
    return Gaps(cost[least < uncovered], uncovered[least < uncovered])


def walk_tree(task: Task, tree: Tree, front: Plans, effort: Effort) -> Plans:
    """Improve a front until the tree is walked or the effort is spent."""
    random = np.random.default_rng(task.solving.seed)
    with Workers(effort) as workers:
        while not tree.is_walked and not effort.is_spent:
            finds = tree.advance(open_gaps(front, task.bound), front, effort, workers)
            front = front_of([front, finds]) if len(finds.cost) else front
            if tree.prunes and len(finds.cost) > _FEW_FINDS:
                front = with_free_subsets(task, front, random)
    return front


@functools.cache
def load_tree_walk() -> None:
    """Compile the kernels that walk and score, so that no time limit has to wait for them."""
    task = smallest_task()
    walk_tree(task, Tree(task, prunes=True), free_rows(0, 1), Effort(Control()))
