"""The best plan so far, and branch and bound on the Lagrangian bound to rule out the others."""

import contextlib
import heapq
import itertools
import time
from collections.abc import Iterator

import numpy as np

from reliefplan.model.values import Indices
from reliefplan.optimise.control import Control
from reliefplan.optimise.sizing.capacitated.annealing import Heat, annealed
from reliefplan.optimise.sizing.capacitated.branches import Branch
from reliefplan.optimise.sizing.capacitated.instance import NOBODY, Assignment, Instance
from reliefplan.optimise.sizing.capacitated.programme import programme
from reliefplan.optimise.sizing.capacitated.refilling import refilled
from reliefplan.optimise.sizing.capacitated.relaxation import relaxed
from reliefplan.optimise.sizing.median.relaxation import Pace

_SAME_TOTAL = 1e-9
_BRANCH_PACE = Pace(rounds=60, step=0.5, patience=5, memory=0.15)
_ROOT_PACE = Pace(rounds=200, step=0.3, patience=10, memory=0.05)
_LARGEST_TABLE = 2_000_000
_COLDEST = 0.003
_SECONDS_FOR_A_LEAF = 3.0
_MOST_WAITING_PAIRS = 10_000_000


class Search:
    """One solve: the best register so far, and the branches that may still hold a better one.

    Every village must have a site on its list.
    """

    def __init__(self, instance: Instance, control: Control) -> None:
        self.instance, self.control, pairs = instance, control, instance.pairs
        self.best, self.unserved, self.total = NOBODY, instance.unserved(NOBODY), np.inf
        self._longest_km = float(pairs.km.max(initial=0)) or 1.0
        most = self._longest_km * pairs.people.sum() + instance.toll.sum()
        self._forbidding_km = float(2 * most / min(1, pairs.people.min()))
        """A penalty for each person with no centre that no saving in walks can outweigh."""
        self._penalty_km = self._forbidding_km
        """The penalty in the bound. Any will do, but some give a higher bound."""
        self._least_gain = 1 - 1e-6 if _has_whole_totals(instance) else 0.0
        self._numbers, self._runs = itertools.count(), itertools.count()
        self._mildness = itertools.cycle((1, 4, 2, 16))
        self._table_places = 0
        self.is_bound_fresh = False
        self._root: Branch | None = None
        self._waiting: list[tuple[float, int, Branch]] = []
        self._given_up = 0.0
        """A bound on the plans that are in no waiting branch, and are not ruled out."""

    @property
    def cutoff(self) -> float:
        """A bound this high leaves no room for a lower total."""
        noise = _SAME_TOTAL * self.total
        return self.total - max(noise, self._least_gain - noise)

    @property
    def bound(self) -> float:
        """No plan that serves as many people has a lower total."""
        least = min(self._given_up, self._waiting[0][0] if self._waiting else np.inf)
        return self.total if least >= self.cutoff else least

    @property
    def is_done(self) -> bool:
        return self.control.stopped or self.bound >= self.total

    @property
    def _mild_km(self) -> float:
        return 3 * self.best.person_km / (self.best.people.sum() or 1) or self._longest_km

    @property
    def can_branch(self) -> bool:
        return bool(self._waiting)

    @contextlib.contextmanager
    def hurried(self, share: float) -> Iterator[None]:
        """Allow a step only this share of the time that is left."""
        control = self.control
        self.control = control.within(share * (control.deadline - time.monotonic()))
        try:
            yield
        finally:
            self.control = control

    def offer(self, assignment: Assignment) -> None:
        instance = self.instance
        if self.total < np.inf and not instance.is_better(assignment, self.best):
            return
        unserved = instance.unserved(assignment)
        if unserved < self.unserved - instance.noise and self.total < np.inf:
            # What was ruled out for its walks may be the best way to serve more people.
            self._given_up, self._waiting = max(0.0, min(self.bound, self.cutoff)), []
            self.is_bound_fresh = False
        self.best, self.unserved, self.total = assignment, unserved, instance.total(assignment)

    def anneal(
        self, start: Assignment, sites: Indices, moves: int, warmth: float, *, enough: float = -1.0
    ) -> None:
        """Make so many moves for each village, from `warmth` times a village's person-km."""
        people = self.instance.pairs.people
        usual = self.best.person_km / len(people) or self._longest_km * people.mean() / 10

        def run(
            start: Assignment, sites: Indices, moves: int, warmth: float, km: float
        ) -> Assignment:
            heat = Heat(moves * len(people), warmth * usual, _COLDEST * usual, km, next(self._runs))
            return annealed(self.instance, start, sites, heat, self.control, enough=enough)

        if self.unserved and moves:
            # Under a mild penalty, full centres can still move. They are filled up afterwards.
            factor = next(self._mildness)
            penalty_km = 2 * self._longest_km if enough >= 0 else factor * self._mild_km
            start = refilled(
                self.instance, run(start, sites, moves, warmth, penalty_km), self.control
            )
            sites, moves, warmth = self.instance.centres(start), moves // 2, min(warmth, 0.1)
        found = run(start, sites, moves, warmth, self._forbidding_km)
        self.offer(
            refilled(self.instance, found, self.control) if moves and self.unserved else found
        )

    def anneal_best(self, moves: int, warmth: float, *, enough: float = -1.0) -> None:
        self.anneal(self.best, self.instance.centres(self.best), moves, warmth, enough=enough)

    def anneal_likely(self, moves: int, warmth: float) -> None:
        """Start from the plan that the bound points to."""
        if self._root is not None:
            self.anneal(*self._root.likely(), moves, warmth)

    def fill_exactly(self) -> bool:
        """Value full sites exactly from now on, if that is quick enough. Return whether it is."""
        people, places = self.instance.pairs.people, int(self.instance.room.max()) + 1
        if not (people % 1).any() and len(people) * places <= _LARGEST_TABLE:
            self._table_places = places
        return bool(self._table_places)

    def bound_afresh(self, rounds: int) -> None:
        """Bound all plans anew, in up to so many rounds, and forget any branching."""
        pairs = self.instance.pairs
        if not self.unserved:
            self._penalty_km = self._forbidding_km
        elif self._root is None:
            self._penalty_km = self._mild_km
        price = np.where(self.instance.left_out(self.best) > 0, self._penalty_km, 0.0)
        np.maximum.at(price, self.best.village, self.best.km)
        price = price if self._root is None else self._root.price
        root: Branch | None = Branch(
            self.instance, NOBODY, price, 0.0, np.zeros(pairs.sites), np.zeros(len(pairs.km))
        )
        for done in range(rounds):
            if root is None or (done and self.control.stopped):
                break
            before, root = root.bound, self._tightened(root, _ROOT_PACE)
            self._root = root or self._root
            if root is None or not done or root.bound - before > 0.01 * (self.total - root.bound):
                continue
            if not self._raise_penalty(root):
                break
        self._waiting = [] if root is None else [(root.bound, next(self._numbers), root)]
        self._given_up, self.is_bound_fresh = np.inf, True

    def _raise_penalty(self, root: Branch) -> bool:
        """Raise the penalty if the bound's mix of plans leaves more people out than the best."""
        people = np.repeat(self.instance.pairs.people, np.diff(root.instance.pairs.first))
        served = people @ root.pair_use + root.placed.people.sum()
        registered = self.best.people.sum()
        enough = registered - 0.2 if self._table_places else 0.999 * registered
        is_held_down = (root.price >= self._penalty_km).any()
        if is_low := is_held_down and served < enough:
            self._penalty_km *= 3
        return bool(is_low)

    def _tightened(self, wider: Branch, pace: Pace) -> Branch | None:
        """Return the part of a branch that may still hold a lower total, if any."""
        if (branch := wider.with_forced_placed(self.unserved)) is None:
            return None
        penalty = self._penalty_km * self.unserved
        target = self.cutoff + penalty
        found = relaxed(
            branch.priced(self._penalty_km),
            branch.price,
            target,
            pace,
            self.control,
            table_places=self._table_places,
        )
        if found.bound >= target:
            return None
        branch = branch._replace(bound=max(branch.bound, found.bound - penalty))
        return branch.narrowed(found, target - found.bound).with_forced_placed(self.unserved)

    def branch(self, count: int, *, explore_every: int = 10) -> None:
        """Take up about so many branches, in dives from the one with the lowest bound."""
        done = 0
        while self._waiting and done < count and not self.is_done:
            stack = [heapq.heappop(self._waiting)[2]]
            is_full = sum(len(each.pair_use) for _, _, each in self._waiting) > _MOST_WAITING_PAIRS
            while stack and not self.control.stopped and (done < count or is_full):
                done += 1
                if stack[-1].bound >= self.cutoff:
                    stack.pop()
                elif (branch := self._tightened(stack.pop(), _BRANCH_PACE)) is not None:
                    if done % explore_every == 0:
                        self.anneal(*branch.likely(), 20, 0.1)
                    if not (parts := branch.split()):
                        self._given_up = min(
                            self._given_up, self._by_highs(branch, _SECONDS_FOR_A_LEAF)
                        )
                    stack += parts[::-1]
                    # With little memory left, a dive goes on until its branch is done with.
                    if len(stack) > 1 and not is_full:
                        self._wait(stack.pop(0))
            for each in stack:
                self._wait(each)

    def _wait(self, branch: Branch) -> None:
        heapq.heappush(self._waiting, (branch.bound, next(self._numbers), branch))

    def hand_to_highs(self, seconds: float) -> None:
        """Let HiGHS try all that the last bounding of all plans left, if that is little."""
        if self._root is not None and self.is_bound_fresh:
            bound = self._by_highs(self._root, seconds)
            if bound > self.bound:
                self._waiting, self._given_up = [], bound

    def _by_highs(self, branch: Branch, seconds: float) -> float:
        """Return a bound on the branch's plans that are better than the best."""
        placed, control = branch.placed, self.control.within(seconds)
        answer = programme(branch.instance, self.unserved + placed.people.sum(), control)
        if answer.assignment is not None:
            self.offer(answer.assignment.joined(placed))
        return np.inf if answer.is_proven else max(branch.bound, answer.bound + placed.person_km)


def _has_whole_totals(instance: Instance) -> bool:
    pairs = instance.pairs
    step = np.repeat(np.where(instance.may_split, 1, pairs.people), np.diff(pairs.first))
    figures = step * pairs.km, instance.toll, pairs.people
    return all(np.allclose(each, each.round(), rtol=1e-13, atol=0) for each in figures)
