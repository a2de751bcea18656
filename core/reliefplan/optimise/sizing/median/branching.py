"""Branch and bound on the Lagrangian bound, which rules most sites in or out without branching."""

from typing import NamedTuple

import numpy as np

from reliefplan.model.values import Floats, Indices, Mask
from reliefplan.optimise.control import Control
from reliefplan.optimise.sizing.median.pairs import Pairs, narrowed, shortest_walks
from reliefplan.optimise.sizing.median.relaxation import Pace, relaxed
from reliefplan.optimise.sizing.median.swaps import improved

_SAME_TOTAL = 1e-9
_BRANCH_PACE = Pace(rounds=60, step=0.5, patience=5, memory=0.15)
_WORK_OF_ANY_BRANCH = 3_000


class Branch(NamedTuple):
    """The plans that have some sites open, and choose `more` of the free ones."""

    pairs: Pairs
    free: Indices
    opened: Indices
    more: int
    price: Floats
    bound: float
    doubt: Floats
    """For each free site, how far the bound's mix of plans is from deciding it."""

    @property
    def is_settled(self) -> bool:
        return not 0 < self.more < len(self.free)

    @property
    def work(self) -> int:
        """About the number of pairs that one round of the bound reads."""
        offered = np.repeat(self.price, np.diff(self.pairs.first))
        return _WORK_OF_ANY_BRANCH + len(self.price) + int((self.pairs.km < offered).sum())

    def deciding(self, opened: Mask, closed: Mask, longest_km: Floats | None = None) -> "Branch":
        free = ~opened & ~closed
        longest_km = self.pairs.fallback_km if longest_km is None else longest_km
        return self._replace(
            pairs=narrowed(self.pairs, free, opened, longest_km),
            free=self.free[free],
            opened=np.append(self.opened, self.free[opened]),
            more=self.more - int(opened.sum()),
            doubt=self.doubt[free],
        )


class Search:
    """The best plan so far, and the ways to rule out the others."""

    def __init__(self, pairs: Pairs, count: int, start: Indices, control: Control) -> None:
        self.pairs, self.count, self.control = pairs, count, control
        self.is_open, self.total = np.zeros(pairs.sites, np.bool_), np.inf
        figures = pairs.people, pairs.fallback_km, pairs.km[:100], pairs.km
        self._is_whole = all((each == np.floor(each)).all() for each in figures)
        self.offer(start)

    @property
    def cutoff(self) -> float:
        """A bound this high leaves no room for a better plan."""
        noise = _SAME_TOTAL * self.total
        return self.total - max(noise, 1 - 1e-6 - noise if self._is_whole else 0)

    def offer(self, sites: Indices) -> None:
        """Complete and improve a plan, and keep it if it is the best so far."""
        start = np.zeros(self.pairs.sites, np.bool_)
        start[sites] = True
        is_open, total = improved(self.pairs, start, self.count, self.control)
        if total < self.total * (1 - _SAME_TOTAL):
            self.is_open, self.total = is_open, total

    def root(self) -> Branch:
        sites, price = np.arange(self.pairs.sites), shortest_walks(self.pairs, self.is_open)
        return Branch(self.pairs, sites, sites[:0], self.count, price, 0.0, np.zeros(len(sites)))

    def tightened(self, branch: Branch, pace: Pace, *, explore: bool = True) -> Branch | None:
        """Return the part of a branch that may still hold a better plan, if any.

        To explore is also to try swaps from the sites that the bound uses most.
        """
        pairs, count = branch.pairs, branch.more
        if branch.is_settled:
            self.offer(np.append(branch.opened, branch.free[:count]))
            return None
        state, bound = relaxed(pairs, count, branch.price, self.cutoff, pace, self.control)
        if explore and bound < self.cutoff and not self.control.stopped:
            most_used = np.argsort(-state.use, kind="stable")[:count]
            self.offer(np.append(branch.opened, branch.free[most_used]))
        if (room := self.cutoff - bound) <= 0:
            return None
        last_in, first_out = np.sort(state.worth)[::-1][count - 1 : count + 1]
        opened, closed = state.worth - first_out >= room, last_in - state.worth >= room
        closed |= np.bincount(pairs.site, minlength=pairs.sites) == 0
        doubt = state.use * (1 - state.use)
        branch = branch._replace(price=state.price, bound=max(bound, branch.bound), doubt=doubt)
        return branch.deciding(opened, closed, state.price + room / pairs.people)

    def branch(self, root: Branch, work: int) -> float:
        """Search depth first, opening before closing. Return the least bound of what is left."""
        waiting, done = [root], 0
        while waiting and work > 0 and not self.control.stopped:
            work, done = work - waiting[-1].work, done + 1
            explore = done <= 50 or done % 8 == 0
            if (branch := self.tightened(waiting.pop(), _BRANCH_PACE, explore=explore)) is None:
                continue
            if branch.is_settled:
                waiting.append(branch)
            else:
                one = np.arange(len(branch.free)) == branch.doubt.argmax()
                none = np.zeros_like(one)
                waiting += branch.deciding(none, one), branch.deciding(one, none)
        return min((each.bound for each in waiting), default=np.inf)
