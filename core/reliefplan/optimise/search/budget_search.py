"""The search of a region at one budget: annealing one plan, in several zones at once.

Changes that are far apart hardly affect each other. So in a round each lane anneals a zone of its
own, with a share of what is left of the budget and the limits, and then all changes are combined.
Each cooling starts from the best plan and is longer than the last. None of this looks at the
clock, which only ends the work.
"""

from functools import partial

import numpy as np

from reliefplan.behaviour.scorer import Scorer, fresh_scorer
from reliefplan.model import TOLERANCE, cost_ceiling
from reliefplan.model.values import Mask
from reliefplan.optimise.archive import Plans, free_rows, front_of, plans_of
from reliefplan.optimise.bounds import sharpened
from reliefplan.optimise.candidates import Candidates
from reliefplan.optimise.effort import Effort
from reliefplan.optimise.scoring import switch_to
from reliefplan.optimise.search.annealing import Run, anneal, unused_at
from reliefplan.optimise.search.zones import Zoning
from reliefplan.optimise.task import Task
from reliefplan.optimise.workers import Workers, shared_out

_LANES = 4
_RUN = 200
"""Evaluations of a lane in a round."""
_FIRST_COOLING = 3.0
"""In rounds."""
_COOLING_GROWTH = 1.5
_HEAT = (0.06, 0.008)
"""At the start and the end of a cooling, in mean capacities of a site."""
# Money has a price in need, so that a centre that does little for its cost is closed. The price
# is adjusted until little of the budget is left over.
_FIRST_PRICE = 0.4
"""As a share of the supply that money buys on average."""
_PRICE_STEP = 1.15
_SPARE = 1.5
"""In mean costs of a site."""
_WINDOW = 0.02
"""The share of the budget that a lane may leave unspent."""
_USUAL_SIZE = 0.7
"""In mean capacities of a site."""
_MUCH_OF_THE_WASTE = 0.15
_SHARE_OF_POLISH = 0.15
_MOST_CHANGES = 5
_FINDS = 32


class BudgetSearch:
    def __init__(self, task: Task, budget: float) -> None:
        self._task, self._budget = task, cost_ceiling(budget)
        self._random = np.random.default_rng(task.solving.seed)
        self._scorer = fresh_scorer(task.scorer)
        self._lanes = [fresh_scorer(task.scorer) for _ in range(_LANES)]
        self._zoning = Zoning(task.scorer.network, self._random)
        rate = task.candidates.useful.sum() / (task.candidates.cost.sum() or np.inf)
        self._price, self._prices = float(_FIRST_PRICE * rate), (rate / 1000, rate * 10)
        self._may_close = ~task.candidates.required
        self._rounds = _FIRST_COOLING

    def improve(self, front: Plans, effort: Effort, until: float = np.inf) -> Plans:
        """Search until the effort is spent or the bound met. Pause after `until` evaluations."""
        with Workers(effort) as workers:
            while effort.evaluations < until and not effort.is_spent:
                if meets_bound(self._task, front, self._budget):
                    break
                front = self._cool(front, effort, workers)
                self._rounds *= _COOLING_GROWTH
        return front

    def _cool(self, front: Plans, effort: Effort, workers: Workers) -> Plans:
        task, budget, rounds = self._task, self._budget, round(self._rounds)
        heats = np.geomspace(*_HEAT, rounds) * task.candidates.useful.mean()
        spare = _SPARE * task.candidates.cost.mean()
        plan = self._best(front)
        if self._rounds > _FIRST_COOLING:  # the first one must improve at once
            plan = self._without_worst_centre(plan)
        for heat in heats:
            plan, finds = self._round(plan, heat, self._price, effort, workers)
            step = 1 / _PRICE_STEP if budget - plan @ task.candidates.cost > spare else _PRICE_STEP
            self._price = float(np.clip(self._price * step, *self._prices))
            front = front_of([front, *finds])
            if effort.is_spent or meets_bound(task, front, budget):
                return front
        # Money that is left over is worth nothing in the end.
        for _ in range(1 + int(_SHARE_OF_POLISH * rounds)):
            finds = self._round(self._best(front), heats[-1] / 4, 0.0, effort, workers)[1]
            front = front_of([front, *finds])
            if effort.is_spent or meets_bound(task, front, budget):
                break
        return front

    def _without_worst_centre(self, plan: Mask) -> Mask:
        """Close, once, a centre that holds much of the waste: no small move would replace it."""
        switch_to(self._task, self._scorer, plan)
        unused = np.array([unused_at(self._scorer, site) for site in range(len(plan))])
        site = np.where(self._may_close, unused, 0).argmax()
        if (
            self._may_close[site]
            and unused[site] > _MUCH_OF_THE_WASTE * unused.sum()
            and plan.sum() > 1
        ):
            plan[site] = self._may_close[site] = False
        return plan

    def _best(self, front: Plans) -> Mask:
        row = front.staircase.step_within([self._budget])
        return front.take(row).masks(self._task.site_count)[0]

    def _round(
        self, plan: Mask, heat: float, price: float, effort: Effort, workers: Workers
    ) -> tuple[Mask, list[Plans]]:
        """Return the plan with every lane's changes, and the good plans that were met."""
        task, candidates = self._task, self._task.candidates
        switch_to(task, self._scorer, plan)
        cost = float(plan @ candidates.cost)
        lengths = shared_out(effort.evaluations_left, _LANES, _RUN)
        zones = self._zoning.draw(len(lengths))
        shares = self._random.dirichlet(np.ones(len(zones)))
        centres = self._random.multinomial(candidates.most_centres - plan.sum(), shares)
        capacity = float(plan @ candidates.capacity)
        usual_size, jobs = _USUAL_SIZE * float(candidates.useful.mean()), []
        for lane, (spots, length) in enumerate(zip(zones, lengths, strict=True)):
            limits = candidates._replace(
                required=candidates.required | ~np.isin(np.arange(len(plan)), spots),
                most_centres=int(plan.sum() + centres[lane]),
                most_capacity=float(
                    capacity + shares[lane] * (candidates.most_capacity - capacity)
                ),
            )
            window = (
                cost - _WINDOW * self._budget - 1,
                float(cost + shares[lane] * (self._budget - cost)),
            )
            seed = int(self._random.integers(2**32))
            run = Run(np.zeros_like(plan), spots, *window, heat, heat, length, seed, usual_size)
            self._lanes[lane].forest.memory[:] = self._scorer.forest.memory
            jobs.append(partial(self._anneal, self._lanes[lane], run, limits, price, workers.halt))
        finds = workers.map(lambda job: job(), jobs)
        effort.spend(sum(made for _plans, made in finds))
        effort.report()
        changes = [lane.forest.is_open != plan for lane in self._lanes[: len(jobs)]]
        combined = plan ^ np.any(changes, axis=0)
        plan = combined if combined.any() else plan
        left = np.array([switch_to(task, self._scorer, plan)])
        return plan, [plans_of(plan[None], candidates.cost, left), *(each for each, _ in finds)]

    def _anneal(
        self, scorer: Scorer, run: Run, limits: Candidates, price: float, halt: Mask
    ) -> tuple[Plans, int]:
        # In place of a front, the annealer gets a straight line whose slope is the price of money.
        # The line lies above every plan, so every plan that is met counts as a find.
        line = free_rows(2, self._task.site_count)
        line.cost[:] = 0, 2 * self._budget + 1
        line.uncovered[:] = 2 * self._task.total_need + price * line.cost[::-1]
        finds = free_rows(_FINDS, self._task.site_count)
        scratch = scorer.forest.memory.copy(), np.zeros(_MOST_CHANGES, np.int64)
        return finds, anneal(run, limits, line, scorer, *scratch, finds, halt)


def meets_bound(task: Task, front: Plans, budget: float) -> bool:
    """Return whether nothing is left to find at a budget: no better plan, or no plan at all."""
    row = int(front.staircase.step_within(budget))
    if row < 0:
        return True
    bound = sharpened(task.bound, task.candidates, task.total_need, front.cost[row : row + 1])
    left = front.uncovered[row]
    return bool(bound.within(budget) + TOLERANCE >= left < bound.cheaper_than(front.cost[row]))
