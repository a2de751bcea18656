"""A problem under its limits, in the form that every method works on."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from reliefplan.behaviour.network import FULL_TURNOUT_KM
from reliefplan.behaviour.placement import smallest_problem
from reliefplan.behaviour.scorer import FRANK_WOLFE, NEAREST, Scorer, build_scorer, model_of
from reliefplan.model import Limits, Problem, Solving, Staircase
from reliefplan.model.values import Mask
from reliefplan.optimise.bounds import Knapsack, build_knapsack, sharpened, supply_bound
from reliefplan.optimise.candidates import Candidates, candidates_within, count_plans
from reliefplan.optimise.exact.score_table import ScoreTable, empty_table


@dataclass(frozen=True)
class Task:
    problem: Problem
    limits: Limits
    solving: Solving
    scale: float = 1.0
    """Need and capacity are counted in this many units."""

    @property
    def total_need(self) -> float:
        return self.problem.total_need / self.scale

    @property
    def is_limited(self) -> bool:
        """Whether the planner set the effort."""
        return self.solving.time_limit is not None or self.solving.max_evaluations is not None

    @cached_property
    def scorer(self) -> Scorer:
        """A model for each thread's own scorer. It stays empty."""
        scorer = build_scorer(self.problem, self._plain_candidates.sites, self.solving)
        return scorer._replace(need=scorer.need / self.scale, total_need=self.total_need)

    @property
    def is_exact(self) -> bool:
        return model_of(self.problem, self.solving) != FRANK_WOLFE

    @cached_property
    def _plain_candidates(self) -> Candidates:
        candidates = candidates_within(self.problem, self.limits)
        return candidates._replace(
            capacity=candidates.capacity / self.scale,
            useful=candidates.useful / self.scale,
            most_capacity=candidates.most_capacity / self.scale,
        )

    @cached_property
    def candidates(self) -> Candidates:
        """The candidates, in which no site is of use beyond the people within its reach."""
        network, candidates = self.scorer.network, self._plain_candidates
        if not self.is_exact:  # Frank-Wolfe starts by sending people out of reach too
            return candidates
        arcs = zip(network.first_arc[: network.sites], network.first_arc[1:], strict=False)
        people = np.array([network.size[network.arc_end[a:b]].sum() for a, b in arcs])
        return candidates._replace(useful=np.minimum(candidates.useful, self.scorer.need * people))

    @cached_property
    def knapsack(self) -> Knapsack:
        return build_knapsack(self.candidates, ~self.candidates.required, self.total_need)

    @cached_property
    def scores(self) -> ScoreTable:
        """What walks of the whole tree have scored so far."""
        return empty_table(len(self.knapsack.order))

    @cached_property
    def bound(self) -> Staircase:
        """What is known before any plan is scored."""
        total_need = self.total_need
        floor = self.scorer.need * self._sure_to_stay_home()
        bound = supply_bound(self.candidates, self.knapsack, total_need, floor)
        return sharpened(bound, self.candidates, total_need, bound.costs[:0])

    def _sure_to_stay_home(self) -> float:
        """Return the people for whom even the closest site is too far."""
        if not self.is_exact:
            return 0.0
        network, people = self.scorer.network, self.problem.people
        first_arc = network.first_arc[network.sites :]
        is_connected = np.diff(first_arc) > 0
        closest = network.arc_length[first_arc[:-1][is_connected]]
        sends_half = (closest > FULL_TURNOUT_KM) & (self.scorer.model == NEAREST)
        return float(people[~is_connected].sum() + people[is_connected] @ sends_half / 2)

    @property
    def plan_count(self) -> int:
        return count_plans(self._plain_candidates)

    @property
    def site_count(self) -> int:
        return len(self._plain_candidates.sites)

    def ids(self, plan: Mask) -> tuple[str, ...]:
        return tuple(self.problem.area.sites[site].id for site in self.candidates.sites[plan])

    def mask(self, ids: tuple[str, ...]) -> Mask:
        return np.isin(self.candidates.sites, self.problem.area.site_indices(ids))


def smallest_task() -> Task:
    """Return a task on which running a kernel only compiles it."""
    return Task(smallest_problem(), Limits(), Solving())
