"""A front for areas of any size: rounds of annealing, aimed at where it is least certain."""

from functools import cache, cached_property, partial

import numpy as np

from reliefplan.behaviour.scorer import fresh_scorer
from reliefplan.model import TOLERANCE
from reliefplan.model.values import Floats, Mask
from reliefplan.optimise.annealing import MOST_CHANGES, Run, anneal
from reliefplan.optimise.archive import SAME_COST, Plans, free_rows, front_of, thinned
from reliefplan.optimise.task import Task, smallest_task
from reliefplan.optimise.workers import LANES, Effort, Workers, shared_out

MOST_PLANS = 20_000
"""An unproven front is thinned to about this size."""

_FIRST_RUN = 200
_RUN_GROWTH = 1.25
_LONGEST_RUN_A_SITE = 300
_MOST_FINDS = 2_048
_HEAT = (0.5, 10.0)
_COOLING = 8.0
_WIDE = 0.2


class Search:
    """A search that can be paused, and given a front that another method has improved."""

    def __init__(self, task: Task) -> None:
        self._task = task
        self._random = np.random.default_rng(task.solving.seed)
        self._run_length = float(_FIRST_RUN)
        self.has_thinned = False

    def improve(self, front: Plans, effort: Effort) -> Plans:
        """Search until the effort is spent, or the front meets its bound everywhere."""
        task = self._task
        with Workers(effort) as workers:
            while not effort.is_spent and (runs := self._next_runs(front, effort)):
                finds, evaluations = zip(
                    *workers.map(partial(self._anneal, front, workers.halt), runs), strict=True
                )
                front = front_of([front, *finds])
                if len(front.cost) > 3 * MOST_PLANS:
                    front, self.has_thinned = thinned(front, MOST_PLANS), True
                effort.spend(sum(evaluations))
                longest = _LONGEST_RUN_A_SITE * task.site_count
                self._run_length = min(self._run_length * _RUN_GROWTH, longest)
        return front

    def _anneal(self, front: Plans, halt: Mask, run: Run) -> tuple[Plans, int]:
        task, scorer = self._task, fresh_scorer(self._task.scorer)
        finds = free_rows(_MOST_FINDS, task.site_count)
        scratch = scorer.forest.memory.copy(), np.zeros(2 * MOST_CHANGES, np.int64)
        evaluations = anneal(run, task.choices, front, scorer, *scratch, finds, halt)
        return finds.take(finds.cost < np.inf), evaluations

    def _next_runs(self, front: Plans, effort: Effort) -> list[Run]:
        """Draw plans to start from, by how much the front could still fall just after them."""
        next_cost = np.append(np.nextafter(front.cost[1:] / SAME_COST**2, -1), np.inf)
        room = front.uncovered - self._task.bound.at(np.maximum(next_cost, front.cost))
        if not (room > TOLERANCE).any():
            return []
        width = np.append(np.diff(front.cost), 0.05 * front.cost[-1] + self._site_cost)
        weight = width * np.sqrt(np.where(room > TOLERANCE, room, 0))
        lengths = shared_out(effort.evaluations_left, LANES, int(self._run_length))
        starts = self._random.choice(len(weight), len(lengths), p=weight / weight.sum())
        return [self._run(front, room, *each) for each in zip(starts, lengths, strict=True)]

    def _run(self, front: Plans, room: Floats, start: int, evaluations: int) -> Run:
        task, cost = self._task, front.cost[start]
        is_last = start == len(room) - 1
        next_cost = cost if is_last else front.cost[start + 1]
        margin = self._between(self._site_cost / 2, max(4 * self._site_cost, _WIDE * cost))
        most_cost = next_cost + margin
        if is_last and self._random.random() < 0.5:
            most_cost += task.choices.cost.sum()
        height = min(room[start], front.uncovered[start] - task.bound.at(cost) + TOLERANCE)
        heat = height / front.centres[start] * self._between(*_HEAT)
        return Run(
            start=front.take(np.array([start])).masks(task.site_count)[0],
            least_cost=float(cost - margin),
            most_cost=float(most_cost),
            first_heat=float(heat),
            last_heat=float(heat / _COOLING),
            evaluations=evaluations,
            seed=int(self._random.integers(2**32)),
        )

    @cached_property
    def _site_cost(self) -> float:
        return float(self._task.choices.cost.mean()) or 1.0

    def _between(self, low: float, high: float) -> float:
        """Draw evenly on a scale of ratios."""
        return float(low * (high / low) ** self._random.random())


@cache
def load_search() -> None:
    """Compile the kernel, so that no time limit has to wait for it."""
    run = Run(np.ones(1, np.bool_), 0.0, 1.0, 1.0, 1.0, evaluations=0, seed=0)
    Search(smallest_task())._anneal(free_rows(1, 1), np.zeros(1, np.bool_), run)
