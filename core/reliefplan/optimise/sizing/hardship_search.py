"""A local search on hardship, for when caps bind or sites have their own costs.

An estimate that sends everyone to the nearest centre ranks the moves. The exact solver judges them.
"""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from reliefplan.model.limits import ceiling
from reliefplan.model.values import Floats, Indices
from reliefplan.optimise.control import Control
from reliefplan.optimise.sizing.median.pairs import village_of
from reliefplan.optimise.sizing.nearest_sites import nearest_centres
from reliefplan.optimise.sizing.siting import Siting
from reliefplan.optimise.sizing.stocks import affordable, caps_of, filled_to_one_share, turnout
from reliefplan.optimise.sizing.trials import Trial, Trials
from reliefplan.walks import walks_of

_RIVALS = 12
_MOVES_JUDGED = 4
_TINY_TABLE = 200
_MOST_TRIALS, _PAIRS_IN_ALL_TRIALS = 150, 8_000_000
WORTH_A_CENTRE = 0.001
"""The share of the stock that one more centre must help to hand out."""


@dataclass(frozen=True)
class _Layout:
    """Open sites, with each village's nearest and its walk there."""

    sites: Indices
    centre: Indices
    km: Floats


@dataclass(frozen=True)
class HardshipSearch:
    trials: Trials
    siting: Siting
    control: Control

    def grown(self, start: Trial) -> Trial:
        """Add only as many centres as it takes to hand out the stock, and place them well.

        Where centres cost nothing and no limit counts them, hardship alone would open them all.
        """
        grown = self._grow(start)
        return self._grow(self.descended(grown, len(grown.sites)))

    def descended(self, start: Trial, most: int) -> Trial:
        """Return a plan that is no worse, with at most so many centres and no walk too long."""

        def by_estimate(layout: _Layout, moves: list[_Layout]) -> _Layout | None:
            is_better = moves and self._estimate(moves[0]) < self._estimate(layout)
            return moves[0] if is_better else None

        table = len(self.siting.inhabited) * len(self.siting.allowed)
        judged: set[bytes] = set()
        most_trials = min(
            _MOST_TRIALS, _PAIRS_IN_ALL_TRIALS // (len(self.siting.inhabited) * len(start.sites))
        )

        def by_solver(layout: _Layout, moves: list[_Layout]) -> _Layout | None:
            rank = self.trials.of(layout.sites).rank
            for move in moves if table <= _TINY_TABLE else moves[:_MOVES_JUDGED]:
                judged.add(move.sites.tobytes())
                if not is_over() and self.trials.of(move.sites).rank < rank:
                    return move
            return None

        def is_over() -> bool:
            return len(judged) > most_trials or not self.trials.has_time(self.control)

        half = self.control.within(0.5 * (self.control.deadline - time.monotonic()))
        starts = [start.sites, *self._roomiest(len(start.sites))]
        rough = [self._sweep(sites, most, by_estimate, lambda: half.stopped) for sites in starts]
        self.control.report(0.5)
        best = start
        tried = [start, *(self.trials.of(sites) for sites in rough if not is_over())]
        for trial in sorted(tried, key=lambda trial: trial.rank):
            polished = self.trials.of(self._sweep(trial.sites, most, by_solver, is_over))
            best = min(best, polished, key=lambda trial: trial.rank)
        return best

    def _roomiest(self, count: int) -> list[Indices]:
        """Return the sites that hold the most, as a second start if they keep the limits."""
        allowed = self.siting.allowed
        order = np.lexsort((-self._caps[allowed], ~np.isin(allowed, self.siting.must_open)))
        sites = np.sort(allowed[order[:count]])
        do_caps_differ = len(np.unique(self._caps[allowed])) > 1
        return [sites] if do_caps_differ and self.siting.keeps_walk_limit(sites) else []

    def _sweep(
        self,
        sites: Indices,
        most: int,
        choose: Callable[[_Layout, list[_Layout]], _Layout | None],
        is_over: Callable[[], bool],
    ) -> Indices:
        """Try the moves around each centre in turn, until none is taken."""
        layout, waiting, has_moved = self._layout(sites), sites.tolist(), False
        while waiting and not is_over():
            if (move := choose(layout, self._moves(layout, waiting.pop(), most))) is not None:
                layout, has_moved = move, True
                waiting = [site for site in waiting if site in layout.sites]
            if has_moved and not waiting:
                waiting, has_moved = layout.sites.tolist(), False
        return layout.sites

    def _grow(self, best: Trial) -> Trial:
        """Add centres where the crowds are, for as long as that hands out more of the stock."""
        problem, limits = self.trials.problem, self.trials.limits
        stock = min(affordable(problem, limits, self.trials.budget, 0), problem.total_need)
        share = stock / problem.total_need
        while best.caps_bind and (left := stock - best.flows.stock.sum()) > 1e-9 * stock:
            layout, rivals = self._layout(best.sites), []
            for _ in range(max(1, math.floor(left / self._caps[self.siting.allowed].max()))):
                if self.control.stopped or not (more := self._additions(layout, share)):
                    break
                layout, rivals = more[0], more
            is_batch = len(layout.sites) > len(best.sites) + 1
            tried = (
                self.trials.of(each.sites)
                for each in rivals[: 1 if is_batch else _MOVES_JUDGED]
                if self.trials.has_time(self.control)
            )
            enough = best.flows.uncovered - min(WORTH_A_CENTRE * stock, left / 2)
            if (better := next((t for t in tried if t.flows.uncovered <= enough), None)) is None:
                break
            best = better
        return best

    def _additions(self, layout: _Layout, share: float) -> list[_Layout]:
        """Return the layouts with one more centre, first those that most relieve the full ones."""

        def overflow(each: _Layout) -> Floats:
            return np.maximum(share * self._wanted(each) - self._caps, 0)

        villages = self.siting.inhabited
        is_crowded = overflow(layout)[layout.centre[villages]] > 0
        net = 1 - layout.km[villages] / self.trials.problem.assumptions.reach_km
        near = self._best_closed(
            layout, is_crowded * self.siting.reachable.people, net.clip(0), _RIVALS
        )
        moves = self._with_each(layout, np.union1d(near, self._most_relieving(layout, _RIVALS)))
        return sorted(moves, key=lambda each: (round(overflow(each).sum()), self._estimate(each)))

    def _moves(self, layout: _Layout, centre: int, most: int) -> list[_Layout]:
        """Return the ways to close, move or help one centre, the most promising first."""
        is_ours = layout.centre[self.siting.inhabited] == centre
        near = self._best_closed(layout, is_ours * self.siting.reachable.people, 0, _RIVALS)
        rivals = np.union1d(near, self._most_relieving(layout, _RIVALS // 3))
        moves = self._with_each(layout, rivals) if len(layout.sites) < most else []
        if centre not in self.siting.must_open:
            rest = self._layout(layout.sites[layout.sites != centre])
            moves += self._with_each(rest, rivals) + ([rest] if len(rest.sites) else [])
        limited, walk_km = self.siting.inhabited[self.siting.is_limited], self.siting.walk_km or 0
        return sorted((m for m in moves if (m.km[limited] <= walk_km).all()), key=self._estimate)

    def _most_relieving(self, layout: _Layout, count: int) -> Indices:
        """Return the closed sites that would most raise the net rations around them."""
        net = self._net_rations(layout)[self.siting.inhabited]
        weight = self.siting.reachable.people * (1 - net)
        return self._best_closed(layout, weight, net, count)

    def _best_closed(
        self, layout: _Layout, weight: Floats, net: Floats | float, count: int
    ) -> Indices:
        """Return the closed sites whose full ration would most exceed these weighted net ones."""
        pairs, closed = self.siting.reachable, np.setdiff1d(self.siting.allowed, layout.sites)
        offered = 1 - pairs.km / self.trials.problem.assumptions.reach_km
        gain = np.maximum(offered - np.broadcast_to(net, weight.shape)[self._village], 0)
        merit = np.bincount(pairs.site, gain * weight[self._village], pairs.sites)
        return closed[np.argsort(-merit[closed], kind="stable")[:count]]

    def _with_each(self, layout: _Layout, sites: Indices) -> list[_Layout]:
        walks = walks_of(self.trials.problem).to_sites(sites).T
        return [
            _Layout(
                np.sort(np.append(layout.sites, site)),
                np.where(km < layout.km, site, layout.centre),
                np.minimum(km, layout.km),
            )
            for site, km in zip(sites, walks, strict=True)
        ]

    def _layout(self, sites: Indices) -> _Layout:
        return _Layout(sites, *nearest_centres(self.trials.problem, sites))

    def _estimate(self, layout: _Layout) -> tuple[float, float, float]:
        """Return the overspend, the need left over the limit, and hardship squared by people."""
        problem, most = self.trials.problem, self.trials.limits.max_uncovered
        overspent = problem.opening_cost[layout.sites].sum() - ceiling(self.trials.budget)
        excess = 0.0 if most is None else problem.total_need - most - self._stocks(layout)[0].sum()
        lacking = float(problem.people @ (1 - self._net_rations(layout)) ** 2)
        return max(0.0, overspent), max(0.0, round(excess, 6)), lacking

    def _stocks(self, layout: _Layout) -> tuple[Floats, Floats]:
        """Return what each centre would hand out, and the need of those who come to it."""
        problem, sites = self.trials.problem, layout.sites
        wanted, opening = self._wanted(layout)[sites], problem.opening_cost[sites].sum()
        stock = affordable(problem, self.trials.limits, self.trials.budget, opening)
        return filled_to_one_share(wanted, self._caps[sites], stock), wanted

    def _net_rations(self, layout: _Layout) -> Floats:
        problem, share = self.trials.problem, np.zeros(len(self._caps))
        stocks, wanted = self._stocks(layout)
        share[layout.sites] = stocks / (wanted + 1e-300)
        walk = layout.km / problem.assumptions.reach_km
        return turnout(problem, layout.km) * np.maximum(share[layout.centre] - walk, 0)

    def _wanted(self, layout: _Layout) -> Floats:
        """Return the need of those who would come to each site of the area."""
        problem = self.trials.problem
        needs = problem.assumptions.need * problem.people * turnout(problem, layout.km)
        return np.bincount(layout.centre, needs, len(self._caps)).astype(np.float64)

    @cached_property
    def _caps(self) -> Floats:
        problem = self.trials.problem
        return caps_of(problem, self.trials.limits, np.arange(len(problem.area.sites)))

    @cached_property
    def _village(self) -> Indices:
        return village_of(self.siting.reachable)
