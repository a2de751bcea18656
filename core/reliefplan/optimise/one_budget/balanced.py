"""The plan of least hardship, among those that meet nearly as much need as the front's."""

import math
import time
from dataclasses import dataclass, replace
from functools import cache, partial
from itertools import combinations

import numpy as np

from reliefplan.behaviour import place_people
from reliefplan.behaviour.scorer import NEAREST, Scorer, fresh_scorer
from reliefplan.model import Limits, Plan, Problem, Solving, cost_ceiling
from reliefplan.model.values import TOLERANCE, Mask
from reliefplan.optimise.candidates import count_plans
from reliefplan.optimise.control import Control
from reliefplan.optimise.effort import Effort
from reliefplan.optimise.one_budget.hardship_annealing import Schedule, anneal_hardship
from reliefplan.optimise.one_budget.hardship_ranking import BestSoFar, Requirements
from reliefplan.optimise.one_budget.hardship_walk import HardshipWalk
from reliefplan.optimise.scoring import switch_to
from reliefplan.optimise.search.moves import MOST_CHANGES, heat_at
from reliefplan.optimise.task import Task, smallest_task
from reliefplan.optimise.workers import Workers

_USUAL_SECONDS = 30.0
_SOLVES_AFTERWARDS = 3
"""Placing the chosen plan's people takes about as long as this many solves from cold."""
_WORTH_A_WALK = 2**48
"""In plans within the limits."""

# Work is counted in plans scored, so that the same question gets the same answer.
# Heats are in hardship squared for each centre, and each pair is a range.
_ROUNDS = 6
_WALK_A_ROUND = 3_000
_CHAINS = 4
_SHORT_RUN = 1_000
_FIRST_HEAT = 0.05, 0.3
_LAST_HEAT = 0.03
_PENALTY = 0.5, 2.0
_SHARE_FROM_THE_BEST = 0.4
_ROUNDS_AN_EXCHANGE = 3
_EXCHANGES = 80
_WALK_AN_EXCHANGE = 400

_LONG_RUN_A_SITE = 400
_LONG_RUN_STAGE = 1_000
_LONG_RUN_HEAT = 0.3, 0.03
_LONG_RUN_PENALTY = 0.3


def balanced_plan(
    problem: Problem,
    limits: Limits,
    budget: float,
    best: Plan,
    most_uncovered: float,
    solving: Solving,
    control: Control,
) -> Plan:
    """Return the balanced plan. `best` is the front's plan, and leaves at most `most_uncovered`.

    Frank-Wolfe spreads a little of every village over every centre, so hardship is always that
    of the exact equilibrium.
    """
    load_balancing()
    seconds = solving.time_limit or (None if solving.max_evaluations else _USUAL_SECONDS)
    whole = Effort(control, seconds, solving.max_evaluations)
    task = Task(problem, limits, replace(solving, solver="exact"))
    is_estimated = solving.solver != "exact" and task.scorer.model != NEAREST
    start, scorer = task.mask(best.open), fresh_scorer(task.scorer)
    most_uncovered += switch_to(task, scorer, start) - best.uncovered if is_estimated else 0
    noise = min(TOLERANCE, 1e-10 * problem.total_need) + 1e-12 * problem.total_need
    search = _Search(task, _requirements(task, budget, most_uncovered + noise))
    started = time.monotonic()
    search.consider(start)
    kept_back = _SOLVES_AFTERWARDS * (time.monotonic() - started)
    effort = whole.part(0, 1, seconds=whole.seconds_left - kept_back)
    with Workers(effort) as workers:
        if count_plans(task.candidates) <= _WORTH_A_WALK:
            is_walked = search.in_rounds(effort, workers)
        else:
            is_walked = search.in_one_long_run(effort, workers)
    effort.report(1)

    chosen = search.best_so_far.is_open if search.best_so_far.is_open.any() else start
    flows = place_people(problem, task.candidates.sites[chosen], solving)
    is_used = (flows.arrivals[task.candidates.sites] > 0) | task.candidates.required
    if (chosen & is_used).any() and (chosen & ~is_used).any():
        flows = place_people(problem, task.candidates.sites[chosen & is_used], solving)
    return Plan(
        open=flows.open,
        cost=flows.cost,
        uncovered=flows.uncovered,
        lower_bound=min(best.lower_bound, flows.uncovered),
        status="proven" if is_walked and not best.gap and not is_estimated else "approximate",
        aim="balanced",
    )


def _requirements(task: Task, budget: float, most_uncovered: float) -> Requirements:
    reach = task.problem.assumptions.reach_km if task.scorer.model == NEAREST else 1.0
    people = float(task.problem.people.sum()) or 1.0
    return Requirements(cost_ceiling(budget), float(most_uncovered), reach, people)


@dataclass
class _Search:
    task: Task
    requirements: Requirements

    def __post_init__(self) -> None:
        self.best_so_far = BestSoFar.none_yet(self.task.site_count)
        self._random = np.random.default_rng(self.task.solving.seed)

    def consider(self, plan: Mask) -> None:
        no_run = Schedule(1.0, 1.0, 0.0, 0.0, 0.0, evaluations=0, seed=0)
        self._anneal(self._scorer_at(plan), no_run, self.best_so_far, np.zeros(1, np.bool_))

    def in_rounds(self, effort: Effort, workers: Workers) -> bool:
        """Walk the tree beside some short runs. Return whether the walk was completed."""
        solving, required, halt = self.task.solving, self.task.candidates.required, workers.halt
        walk = HardshipWalk(self.task, self.requirements)
        chains = [self._scorer_at(self.best_so_far.is_open) for _ in range(_CHAINS)]
        goes_on = solving.time_limit is not None or solving.max_evaluations is not None
        rounds = 0
        while not effort.is_spent and (goes_on or rounds <= _ROUNDS):
            pieces = [
                (partial(walk.advance, allowance=_WALK_A_ROUND, halt=halt), self.best_so_far.copy())
            ]
            if rounds and rounds % _ROUNDS_AN_EXCHANGE == 0:
                pieces.append((partial(self._exchange, rounds, halt=halt), self.best_so_far.copy()))
            if rounds:  # most small areas are proven in the first round
                pieces += [
                    (self._short_run(chain, halt), BestSoFar.none_yet(len(required)))
                    for chain in chains
                ]
            effort.spend(sum(workers.map(lambda piece: piece[0](piece[1]), pieces)))
            for _work, found in pieces:
                if found.beats(self.best_so_far, self.task.problem.total_need):
                    self.best_so_far = found
            if walk.is_walked:
                return True
            rounds += 1
            effort.report(0 if goes_on else rounds / (_ROUNDS + 1))
        return False

    def _short_run(self, scorer: Scorer, halt: Mask) -> partial[int]:
        heat = math.exp(self._random.uniform(*np.log(_FIRST_HEAT)))
        schedule = self._schedule(heat, _LAST_HEAT, self._random.uniform(*_PENALTY), _SHORT_RUN)
        if self._random.random() < _SHARE_FROM_THE_BEST:
            switch_to(self.task, scorer, self.best_so_far.is_open)
        return partial(self._anneal, scorer, schedule, halt=halt)

    def _exchange(self, order: int, best_so_far: BestSoFar, halt: Mask) -> int:
        """Close two centres at a time, and try every way to spend what that saves.

        It finds the exchanges of a few centres for many, which are too large for a single move.
        """
        plan, walk, made = best_so_far.is_open.copy(), HardshipWalk(self.task, self.requirements), 0
        centres = np.flatnonzero(plan & ~self.task.candidates.required)
        pairs = np.random.default_rng(order).permutation(list(combinations(centres, 2)))
        for pair in pairs[:_EXCHANGES]:
            walk.start(plan & ~np.isin(np.arange(len(plan)), pair))
            made += walk.advance(best_so_far, _WALK_AN_EXCHANGE, halt)
        return made

    def in_one_long_run(self, effort: Effort, workers: Workers) -> bool:
        """Cool one plan over all the effort, which suits a large area better than many runs."""
        if self.task.solving.time_limit is None:
            effort = effort.part(0, 1, evaluations=_LONG_RUN_A_SITE * self.task.site_count)
        scorer, (first, last) = self._scorer_at(self.best_so_far.is_open), _LONG_RUN_HEAT
        while not effort.is_spent:
            heat = heat_at(first, last, _share_spent(effort))
            evaluations = int(min(_LONG_RUN_STAGE, effort.evaluations_left))
            schedule = self._schedule(heat, heat, _LONG_RUN_PENALTY, evaluations)
            run = partial(self._anneal, scorer, schedule, halt=workers.halt)
            effort.spend(*workers.map(run, [self.best_so_far]))
        return False

    def _schedule(self, first: float, last: float, penalty: float, evaluations: int) -> Schedule:
        """`penalty` is the surcharge for passing a limit, as a share of what that gains."""
        squared_hardship, uncovered, cost, centres = np.maximum(
            np.nan_to_num(self.best_so_far.rank, posinf=1), 1e-9
        )
        total_need = self.task.problem.total_need or 1.0
        worth_of_need = 2 * math.sqrt(squared_hardship) / total_need
        worth_of_money = worth_of_need * max(total_need - uncovered, 0) / cost
        return Schedule(
            float(first * squared_hardship / centres),
            float(last * squared_hardship / centres),
            float(worth_of_money),
            float(penalty * worth_of_money),
            float(penalty * worth_of_need),
            evaluations,
            int(self._random.integers(2**32)),
        )

    def _scorer_at(self, plan: Mask) -> Scorer:
        scorer = fresh_scorer(self.task.scorer)
        switch_to(self.task, scorer, plan)
        return scorer

    def _anneal(
        self, scorer: Scorer, schedule: Schedule, best_so_far: BestSoFar, halt: Mask
    ) -> int:
        scratch = scorer.forest.memory.copy(), np.zeros(MOST_CHANGES, np.int64)
        candidates = self.task.candidates
        return anneal_hardship(
            self.requirements, schedule, candidates, scorer, *scratch, best_so_far, halt
        )


def _share_spent(effort: Effort) -> float:
    """Go by the plans scored, so that a run repeats, unless the clock is sure to end it first."""
    by_clock, by_count = effort.share_of_time_spent, effort.share_of_evaluations_spent
    return by_clock if by_clock > by_count + 0.05 else by_count


@cache
def load_balancing() -> None:
    """Compile the kernels, so that no time limit has to wait for them."""
    task = smallest_task()
    search = _Search(task, _requirements(task, 0, 0))
    search.consider(np.ones(1, np.bool_))
    HardshipWalk(task, search.requirements).advance(search.best_so_far, 0, np.zeros(1, np.bool_))
