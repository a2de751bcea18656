"""The registered plan for a budget: how many centres, where, who goes to each, and how much."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from reliefplan.model import TOLERANCE, Limits, Plan, Problem, Solving
from reliefplan.model.limits import ceiling, leaves_at_most
from reliefplan.model.values import Floats, Indices, denoised, scale_of
from reliefplan.optimise.control import Control
from reliefplan.optimise.effort import Effort
from reliefplan.optimise.sizing import unmet_limits
from reliefplan.optimise.sizing.capacitated import NOBODY, Assignment, Solved
from reliefplan.optimise.sizing.opening_costs import best_count
from reliefplan.optimise.sizing.registered import refusals
from reliefplan.optimise.sizing.registered.counting import enough_centres, villages_to_free
from reliefplan.optimise.sizing.registered.rules import Rules
from reliefplan.optimise.sizing.registered.shares import Shares
from reliefplan.optimise.sizing.stocks import by_id, caps_of
from reliefplan.optimise.sizing.time_limit import USUAL_SECONDS, start_clock

_WEIGHTS_OF_MONEY = 0.3, 1.0, 3.0, 1000.0


class _Candidate(NamedTuple):
    sites: Indices
    solved: Solved
    units: Floats
    uncovered: float
    rank: tuple[float, ...]
    """Lower is better. In turn: having no stock, need uncovered beyond the limit, leaving anyone
    out, hardship, and the number of centres."""
    has_bound: bool
    """Whether the bound of `solved` holds for every choice of sites under the real limits."""

    @property
    def is_over_the_limit(self) -> bool:
        return self.rank[1] > 0


def registered_plan(
    problem: Problem,
    limits: Limits,
    budget: float | None,
    solving: Solving,
    control: Control,
    *,
    room: Floats | None = None,
    tonnes_per_unit: float | None = None,
) -> Plan:
    """Return the registered plan. `room` is a further limit on each site's people.

    Raises InputError if limits clash, and NoPlanError if no plan keeps to them.
    """
    shares = Shares(problem, limits, budget, room)
    rules = Rules.of(problem, limits, shares.room(0))
    may_fill = rules.may_fill or bool(np.ptp(problem.opening_cost))
    effort = start_clock(problem, control, solving.time_limit or USUAL_SECONDS, may_fill=may_fill)
    unmet_limits.check_sites(problem, limits, rules.siting)
    unmet_limits.check_stock(problem, limits, tonnes_per_unit)
    planner = _Planner(shares, rules)
    refusals.check_anyone_fits(shares, planner.rules_at(len(rules.siting.allowed)))
    planner = replace(
        planner,
        rules=replace(rules, freed=villages_to_free(planner.rules_at(1), effort.part(share=0.1))),
    )

    may_try_fewer = limits.max_uncovered is not None and problem.opening_cost.any()
    chosen, is_count_settled = planner.choose(effort.part(0, 1, share=0.7 if may_try_fewer else 1))
    if chosen.is_over_the_limit and may_try_fewer:
        # The planner's limit on uncovered need comes before centres that nobody asked for.
        rival = planner.with_fewer_centres(len(chosen.sites) - 1, effort)
        chosen, is_count_settled = min(
            (chosen, is_count_settled), (rival, False), key=lambda each: each[0].rank
        )
    if not chosen.units.any():
        raise unmet_limits.budget_too_small(problem, limits, budget, chosen.sites)
    refusals.check_uncovered(shares, chosen.sites, chosen.solved.assignment, chosen.uncovered)
    stocks, solved = by_id(problem, chosen.sites, chosen.units), chosen.solved
    walked, bound = solved.assignment.person_km, planner.least_uncovered()
    gap = 0.0 if solved.is_proven or walked <= solved.bound else 1 - solved.bound / walked
    control.report(1)
    return Plan(
        open=tuple(stocks),
        cost=float(problem.with_stocks(stocks).cost[chosen.sites].sum()),
        uncovered=chosen.uncovered,
        lower_bound=chosen.uncovered if bound >= chosen.uncovered - TOLERANCE else bound,
        status="proven"
        if chosen.has_bound and solved.is_proven and is_count_settled
        else "approximate",
        aim="sized",
        stocks=tuple(stocks.values()),
        walk_gap=gap if chosen.has_bound else None,
        register=rules.register(solved.assignment),
    )


@dataclass(frozen=True)
class _Planner:
    shares: Shares
    rules: Rules

    def least_opening(self, count: int) -> float:
        return self.shares.least_opening(self.rules.siting, count)

    def rules_at(self, count: int) -> Rules:
        """Return the rules under the least room that so many centres can have."""
        return self.rules.with_room(self.shares.room(self.least_opening(count)))

    def choose(self, effort: Effort) -> tuple[_Candidate, bool]:
        """Return the best plan found, and whether its number of centres is settled."""
        siting, limits = self.rules.siting, self.shares.limits
        start, fewest = NOBODY, max(1, len(siting.must_open))
        most = min(limits.max_centres or len(siting.allowed), len(siting.allowed))
        costs = self.shares.problem.opening_cost[siting.allowed]
        if limits.max_centres is not None and not costs.any():
            return self._candidate(most, start, effort.part(0, 1), prove=True), True

        counting = effort.part(0, 0.3, share=0.4)
        enough = enough_centres(self.rules_at, most, counting)
        count, is_settled = most, not counting.control.stopped
        if enough is not None:
            start, count, is_settled = enough
        if costs.any():
            # Within a limit on centres, serving everyone gives way only if the money rules it out.
            if enough is not None and (
                limits.max_centres is None or self.shares.stock(self.least_opening(count))
            ):
                fewest = count
            else:
                start = NOBODY
            counting = effort.part(0.3, 0.5, share=0.3)
            count = self._count_of_least_hardship(fewest, most, start, counting)
            is_settled &= not counting.control.stopped
        if np.ptp(costs) == 0:
            return self._candidate(count, start, effort.part(0.5, 1), prove=True), is_settled
        rivals = self._with_costs_weighed(most, start, effort.part(share=0.2))
        chosen = self._candidate(count, start, effort.part(0.5, 1), prove=True)
        return min(chosen, *rivals, key=lambda each: each.rank), is_settled

    def with_fewer_centres(self, most: int, effort: Effort) -> _Candidate:
        """Return the best plan found without the usual limit on walks, or a centre for all."""
        planner = replace(self, rules=self.rules.without_usual_walk())
        fewest = max(1, len(self.rules.siting.must_open))
        count = planner._count_of_least_hardship(fewest, most, NOBODY, effort.part(share=0.5))
        return planner._candidate(count, NOBODY, effort, prove=True)

    def _count_of_least_hardship(
        self, fewest: int, most: int, start: Assignment, effort: Effort
    ) -> int:
        siting = self.rules.siting
        # Sites that shorten no walk can still take those for whom the nearer ones have no room.
        rooms = np.sort(self.rules.room[siting.allowed]).cumsum()
        holding = int(np.searchsorted(rooms, self.shares.problem.people.sum()))
        most = self.shares.most_affordable(siting, min(most, siting.most_useful + holding))
        return best_count(
            range(fewest, max(fewest, most) + 1),
            lambda count: self._candidate(count, start, effort, prove=False).rank,
            lambda count: (0.0, 0.0, 0.0, 1 - self.shares.share(self.least_opening(count))),
            effort.control,
            try_each=self.rules.is_commune,
        )

    def _with_costs_weighed(self, most: int, start: Assignment, effort: Effort) -> list[_Candidate]:
        """Return plans that trade walks against the sites' own costs, at several rates."""
        problem, rules = self.shares.problem, self.rules_at(max(1, len(np.unique(start.site))))
        assumptions = problem.assumptions
        # A ration is worth a walk of the reach, so its price is too.
        km_for_money = assumptions.reach_km / ((assumptions.unit_cost or 1) * assumptions.need)

        def weighed(weight: float, effort: Effort) -> _Candidate:
            toll = weight * km_for_money * problem.opening_cost
            solved = rules.best_with_tolls(most, start, toll, effort)
            return self._settled(rules, solved, effort)._replace(has_bound=False)

        return [
            weighed(weight, effort.part(share=1 / (len(_WEIGHTS_OF_MONEY) - done)))
            for done, weight in enumerate(_WEIGHTS_OF_MONEY)
        ]

    def _candidate(
        self, count: int, start: Assignment, effort: Effort, *, prove: bool
    ) -> _Candidate:
        rules = self.rules_at(count)
        return self._settled(rules, rules.best(count, start, effort, prove=prove), effort)

    def _settled(self, rules: Rules, solved: Solved, effort: Effort) -> _Candidate:
        """Register afresh for as long as the centres in use cost what changes the room."""
        has_bound, shares = True, self.shares
        while True:
            sites = rules.instance().centres(solved.assignment)
            actual = rules.with_room(shares.room(shares.opening(sites)))
            if actual == rules or not len(sites):
                break
            again = actual.at_sites(sites, effort, solved.assignment, prove=False)
            rules, solved, has_bound = actual, again, False
        problem, assignment = shares.problem, solved.assignment
        registered = assignment.loads(len(problem.area.sites))[sites]
        units = shares.units(sites, registered)
        handed_out = np.minimum(units, problem.assumptions.need * registered).sum()
        uncovered = float(denoised(problem.total_need - handed_out, scale_of(problem.total_need)))
        most, instance = shares.limits.max_uncovered, rules.instance()
        rank = (
            0.0 if units.any() else 1 + max(0, shares.opening(sites) - ceiling(shares.budget)),
            0.0 if leaves_at_most(uncovered, most, problem.total_need) else uncovered - (most or 0),
            float(instance.unserved(assignment) > instance.unreachable + instance.noise),
            round(self._hardship(assignment, shares.share(shares.opening(sites))), 10),
            len(sites),
        )
        return _Candidate(sites, solved, units, uncovered, rank, has_bound)

    def _hardship(self, assignment: Assignment, share: float) -> float:
        """Unlike those who choose, the registered also come when the walk outweighs the share."""
        problem = self.shares.problem
        lacking = np.minimum(1 - share + assignment.km / problem.assumptions.reach_km, 1)
        everyone = problem.people.sum()
        squares = assignment.people @ lacking**2 + everyone - assignment.people.sum()
        return float(np.sqrt(max(0.0, squares) / everyone))

    def least_uncovered(self) -> float:
        """Return the need that is beyond the money, the stock, the caps, the room or the reach."""
        problem, limits, siting = self.shares.problem, self.shares.limits, self.rules.siting
        count = min(limits.max_centres or len(siting.allowed), len(siting.allowed))
        roomiest = self.rules.without_usual_walk().with_room(self.shares.room(np.inf))
        served = problem.people.sum() - roomiest.instance(count).least_unserved()
        ration = self.shares.share(self.least_opening(1)) * problem.assumptions.need
        held = np.sort(caps_of(problem, limits, siting.allowed))[::-1][:count].sum()
        return max(0.0, problem.total_need - float(min(ration * served, held)))
