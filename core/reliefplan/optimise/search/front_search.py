"""A front for areas of any size: rounds of local work, aimed at where it is least certain.

Annealing travels far from a plan. An exact walk of a neighbourhood finds the changes of many
sites at once that annealing would rarely try.
"""

from functools import cache, partial
from typing import NamedTuple

import numpy as np

from reliefplan.behaviour.scorer import fresh_scorer
from reliefplan.model import TOLERANCE
from reliefplan.model.staircase import SAME_COST
from reliefplan.model.values import Floats, Mask
from reliefplan.optimise.archive import Plans, free_rows, front_of, plans_of, thinned
from reliefplan.optimise.effort import Effort
from reliefplan.optimise.exact.branch_and_bound import load_tree_walk, open_gaps
from reliefplan.optimise.exact.subsets import with_free_subsets
from reliefplan.optimise.scoring import score
from reliefplan.optimise.search.annealing import Run, anneal
from reliefplan.optimise.search.budget_search import meets_bound
from reliefplan.optimise.search.moves import MOST_CHANGES
from reliefplan.optimise.search.neighbourhood import (
    Neighbourhood,
    draw_undecided_sites,
    walk_neighbourhood,
)
from reliefplan.optimise.task import Task, smallest_task
from reliefplan.optimise.workers import LANES, Workers, shared_out

MOST_PLANS = 20_000
"""An unproven front is thinned to about this size."""

_FIRST_RUN = 200
_RUN_GROWTH = 1.25
_RUN_ALWAYS_ALLOWED = 800
"""However few the sites, runs may grow this long. Shorter ones are mostly setting up."""
_MOST_FINDS = 2_048
_MOST_SINGLES = 200

_WEIGHT_OF_CHEAP_PLANS = 0.15
_UNDECIDED = (8, 28)
"""The fewest and the most sites in a neighbourhood."""
_SIZE_STEP = 0.2

# A run's settings are drawn from wide ranges, since no one value suits every area.
_LEAST_GAIN = 0.02
"""The unit of heat is at least this share of a site's mean capacity."""
_COOLING = 8.0
_MARGIN = (0.5, 4.0)
"""How far a window of costs reaches, in mean costs of a site."""
_WIDEST_MARGIN = 0.2
"""As a share of the plan's cost, if that is wider."""


class _Tuning(NamedTuple):
    share_of_walks: float
    longest_run_a_site: int
    heat: tuple[float, float]
    """In units of need that each centre could still gain."""


# A commune gains most from many short visits to each budget. In a region a neighbourhood is a
# tiny part of a plan, and a run must be long to repay solving its start from cold.
MOST_SITES_OF_A_COMMUNE = 200
_FOR_COMMUNES = _Tuning(share_of_walks=0.625, longest_run_a_site=10, heat=(0.1, 3.0))
_FOR_REGIONS = _Tuning(share_of_walks=0.125, longest_run_a_site=100, heat=(0.5, 10.0))


class Search:
    """A search that can be paused, and given a front that another method has improved.

    Given a budget, it works only on the plans just within it.
    """

    def __init__(self, task: Task, budget: float | None = None) -> None:
        self._task, self._budget = task, budget
        self._random = np.random.default_rng(task.solving.seed)
        self._run_length = float(max(_FIRST_RUN, task.site_count))
        self._site_cost = float(task.candidates.cost.mean()) or 1.0
        self._undecided = float(_UNDECIDED[0])
        self._tuning = _FOR_REGIONS if task.site_count > MOST_SITES_OF_A_COMMUNE else _FOR_COMMUNES
        self.has_thinned = False

    def improve(self, front: Plans, effort: Effort, until: float = np.inf) -> Plans:
        """Search until the effort is spent or the bound met. Pause after `until` evaluations."""
        task = self._task
        with Workers(effort) as workers:
            front = front_of([front, self._largest_sites_alone(effort, workers)])
            while effort.evaluations < until and not effort.is_spent:
                if not (starts := self._next_starts(front, effort)):
                    break
                finds = self._round(front, starts, effort, workers)
                front = front_of([front, *finds])
                if task.is_exact:
                    front = with_free_subsets(task, front, self._random)
                if len(front.cost) > 3 * MOST_PLANS:
                    front, self.has_thinned = thinned(front, MOST_PLANS), True
                effort.report()
                longest = max(
                    self._tuning.longest_run_a_site * task.site_count, _RUN_ALWAYS_ALLOWED
                )
                self._run_length = min(self._run_length * _RUN_GROWTH, longest)
        return front

    def _largest_sites_alone(self, effort: Effort, workers: Workers) -> Plans:
        """Score the largest sites on their own: no path of small moves leads to such a plan."""
        task = self._task
        sites = task.knapsack.order[: int(min(_MOST_SINGLES, effort.evaluations_left // 2))]
        masks = task.candidates.required | (sites[:, None] == np.arange(task.site_count))
        plans = plans_of(masks, task.candidates.cost, score(task, masks, workers).uncovered)
        effort.spend(len(sites))
        return plans.take(plans.uncovered < np.inf)

    def _next_starts(self, front: Plans, effort: Effort) -> list[tuple[int, int]]:
        """Draw plans to work from, with their efforts. There are none once the bound is met."""
        weight = (
            self._weights_by_gap(front)
            if self._budget is None
            else self._weights_near_budget(front, self._budget)
        )
        if not weight.any():
            return []
        lengths = shared_out(effort.evaluations_left, LANES, int(self._run_length))
        starts = self._random.choice(len(weight), len(lengths), p=weight / weight.sum())
        return list(zip(starts, lengths, strict=True))

    def _weights_near_budget(self, front: Plans, budget: float) -> Floats:
        """Weigh the budget's plan as much as all that are a few sites cheaper."""
        weight = np.zeros(len(front.cost))
        if not meets_bound(self._task, front, budget):
            best = front.staircase.step_within(budget)
            near = front.cost[: best + 1] >= front.cost[best] - _MARGIN[1] * self._site_cost
            weight[: best + 1] = near / near.sum()
            weight[best] += 1
        return weight

    def _weights_by_gap(self, front: Plans) -> Floats:
        """Weigh plans by how far the front could still fall just after them."""
        next_cost = np.append(np.nextafter(front.cost[1:] / SAME_COST**2, -1), np.inf)
        room = front.uncovered - self._task.bound.within(np.maximum(next_cost, front.cost))
        if not (room > TOLERANCE).any():
            return np.zeros(len(room))
        width = np.append(np.diff(front.cost), 0.05 * front.cost[-1] + self._site_cost)
        room = np.where(room > TOLERANCE, room, 0)
        # The knee has the most room by far, but small budgets must not be forgotten.
        knee, cheap = np.sqrt(width) * room, room / (front.cost + self._site_cost) ** 3
        return knee / knee.sum() + _WEIGHT_OF_CHEAP_PLANS * cheap / cheap.sum()

    def _round(
        self, front: Plans, starts: list[tuple[int, int]], effort: Effort, workers: Workers
    ) -> tuple[Plans, ...]:
        """Anneal from some of the starts, and walk a neighbourhood of each of the others."""
        task, gaps = self._task, open_gaps(front, self._task.bound)
        walks = int(len(starts) * self._tuning.share_of_walks) if task.is_exact else 0
        jobs = [
            partial(
                walk_neighbourhood,
                task,
                gaps,
                front,
                workers.halt,
                self._neighbourhood(front, *start),
            )
            for start in starts[:walks]
        ] + [
            partial(_anneal, task, front, workers.halt, self._run(front, *start))
            for start in starts[walks:]
        ]
        finds, evaluations = zip(*workers.map(lambda job: job(), jobs), strict=True)
        effort.spend(sum(evaluations))
        # Neighbourhoods grow or shrink until a walk takes about half of its allowance.
        for made, (_start, allowed) in zip(evaluations[:walks], starts, strict=False):
            change = _SIZE_STEP if made < allowed / 2 else -_SIZE_STEP
            self._undecided = float(np.clip(self._undecided + change, *_UNDECIDED))
        return finds

    def _neighbourhood(self, front: Plans, start: int, evaluations: int) -> Neighbourhood:
        plan = front.take(np.array([start])).masks(self._task.site_count)[0]
        most_cost = self._window(front, start)[1]
        undecided = draw_undecided_sites(
            self._task, plan, round(self._undecided), most_cost, self._random
        )
        return Neighbourhood(plan, undecided, most_cost, evaluations)

    def _window(self, front: Plans, start: int) -> tuple[float, float]:
        """Draw the least and the most cost for work that starts from a plan."""
        cost = front.cost[start]
        narrow, wide = (self._site_cost * each for each in _MARGIN)
        margin = self._between(narrow, max(wide, _WIDEST_MARGIN * cost))
        if self._budget is not None:
            return float(cost - margin), self._budget + margin * (self._random.random() < 0.5)
        if start + 1 < len(front.cost):
            return float(cost - margin), float(front.cost[start + 1] + margin)
        # Half of the work from the last plan may climb without limit.
        climb = self._task.candidates.cost.sum() * (self._random.random() < 0.5)
        return float(cost - margin), float(cost + margin + climb)

    def _run(self, front: Plans, start: int, evaluations: int) -> Run:
        task, random, cost = self._task, self._random, front.cost[start]
        window = self._window(front, start)
        gain = (front.uncovered[start] - task.bound.within(cost)) / front.centres[start]
        gain = max(gain, _LEAST_GAIN * task.candidates.useful.mean(), TOLERANCE)
        heat = float(gain * self._between(*self._tuning.heat))
        plan = front.take(np.array([start])).masks(task.site_count)
        seed = int(random.integers(2**32))
        return Run(
            plan[0], np.arange(task.site_count), *window, heat, heat / _COOLING, evaluations, seed
        )

    def _between(self, low: float, high: float) -> float:
        """Draw evenly on a scale of ratios."""
        return float(low * (high / low) ** self._random.random())


def _anneal(task: Task, front: Plans, halt: Mask, run: Run) -> tuple[Plans, int]:
    scorer, finds = fresh_scorer(task.scorer), free_rows(_MOST_FINDS, task.site_count)
    scratch = scorer.forest.memory.copy(), np.zeros(MOST_CHANGES, np.int64)
    evaluations = anneal(run, task.candidates, front, scorer, *scratch, finds, halt)
    return finds.take(finds.cost < np.inf), evaluations


@cache
def load_search() -> None:
    """Compile the kernels, so that no time limit has to wait for them."""
    load_tree_walk()
    run = Run(np.ones(1, np.bool_), np.arange(1), 0.0, 1.0, 1.0, 1.0, evaluations=0, seed=0)
    _anneal(smallest_task(), free_rows(1, 1), np.zeros(1, np.bool_), run)
