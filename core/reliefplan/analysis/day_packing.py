"""Whole groups of people in the fewest days: bin packing.

Quick rules nearly always meet a lower bound. Where they do not, a search and then a linear
programme close the gap. Work is limited by steps and not by time, so an answer always repeats.
"""

import functools
import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

Days = list[list[int]]
"""For each day, the places of its groups in the list of sizes."""

_MOST_SEARCH_STEPS = 30_000
_MOST_SEARCHED_GROUPS = 60
_MOST_PATTERNS = 400
_MOST_KNAPSACK_CELLS = 2_000_000
_MOST_NODES = 200


class Packing(NamedTuple):
    days: Days
    least: int
    """No packing has fewer days than this."""


@functools.lru_cache(maxsize=4096)
def packed(sizes: tuple[int, ...], per_day: int, enough: int = 0) -> Packing:
    """Pack groups of at most a day each. No effort goes into fewer days than `enough`."""
    order = sorted(range(len(sizes)), key=lambda group: -sizes[group])
    days, least = first_fit(sizes, per_day, order), _lower_bound(sizes, per_day)
    if len(days) > max(least, enough):
        days = min(days, fullest_days(sizes, per_day), key=len)
    while len(days) > max(least, enough) and len(sizes) <= _MOST_SEARCHED_GROUPS:
        fewer, is_certain = _search(sizes, per_day, order, len(days) - 1)
        if fewer is None:
            least = len(days) if is_certain else least
            break
        days = fewer
    if len(days) > max(least, enough) and len(sizes) * per_day <= _MOST_KNAPSACK_CELLS:
        days, bound = _by_patterns(sizes, per_day, days, max(least, enough))
        least = max(least, bound)
    return Packing(days, least)


def first_fit(sizes: Sequence[int], per_day: int, order: Iterable[int]) -> Days:
    """Put each group in turn on the first day that has room."""
    days: Days = []
    free: list[int] = []
    for group in order:
        day = next((day for day, room in enumerate(free) if room >= sizes[group]), len(days))
        if day == len(days):
            days.append([])
            free.append(per_day)
        days[day].append(group)
        free[day] -= sizes[group]
    return days


def fullest_days(sizes: Sequence[int], per_day: int) -> Days:
    """Start each day with the largest group left, and fill it as full as the others allow."""
    left, days = sorted(range(len(sizes)), key=lambda group: -sizes[group]), []
    while left:
        first, *others = left
        room = per_day - sizes[first]
        sums, within_room = [1], (2 << room) - 1  # bit s is set if some groups add up to s
        for group in others:
            if sums[-1] >> room:
                break
            sums.append((sums[-1] | sums[-1] << sizes[group]) & within_room)
        day, total = [first], sums[-1].bit_length() - 1
        for place in reversed(range(len(sums) - 1)):
            if not sums[place] >> total & 1:
                day.append(others[place])
                total -= sizes[others[place]]
        days.append(day)
        left = [group for group in others if group not in day]
    return days


def _lower_bound(sizes: Sequence[int], per_day: int) -> int:
    """Martello and Toth's L2: a group fills a day if it leaves too little for the least counted."""
    people = np.array(sizes, np.int64)
    bound = int((2 * people > per_day).sum())
    for least in np.unique(np.append(people[2 * people <= per_day], 0)):
        counted = np.where(people > per_day - least, per_day, people)[people >= least]
        bound = max(bound, -(-int(counted.sum()) // per_day))
    return bound


def _search(
    sizes: Sequence[int], per_day: int, order: list[int], count: int
) -> tuple[Days | None, bool]:
    """Return a packing in so many days if one is found, and whether that answer is certain."""
    free, steps, smallest = [per_day] * count, 0, sizes[order[-1]]
    days: Days = [[] for _day in range(count)]

    def place(done: int, may_waste: int) -> bool:
        nonlocal steps
        steps += 1
        if done == len(order):
            return True
        if may_waste < 0 or steps > _MOST_SEARCH_STEPS:
            return False
        size = sizes[order[done]]
        # Days with the same room are alike, and an exact fit is never wrong.
        for room in [size] if size in free else sorted({each for each in free if each > size}):
            day = free.index(room)
            free[day] -= size
            days[day].append(order[done])
            if place(done + 1, may_waste - (free[day] if free[day] < smallest else 0)):
                return True
            free[day] += size
            days[day].pop()
        return False

    if place(0, count * per_day - sum(sizes)):
        return [day for day in days if day], True
    return None, steps <= _MOST_SEARCH_STEPS


def _by_patterns(sizes: Sequence[int], per_day: int, start: Days, enough: int) -> tuple[Days, int]:
    """Gilmore and Gomory's column generation. Return the best days found, and a lower bound."""
    from scipy.optimize import LinearConstraint, linprog, milp  # slow to load, and seldom needed

    def as_column(day: list[int]) -> np.ndarray:
        return np.bincount(day, minlength=len(sizes))

    columns, best, bound = [as_column(day) for day in start], start, 0
    for _pattern in range(_MOST_PATTERNS):
        matrix = np.column_stack(columns)
        relaxed = linprog(np.ones(len(columns)), A_ub=-matrix, b_ub=-np.ones(len(sizes)))
        prices = np.maximum(-relaxed.ineqlin.marginals, 0)
        day = _dearest_day(sizes, per_day, prices)
        worth = prices[day].sum()
        bound = max(bound, math.ceil(prices.sum() / max(worth, 1) - 1e-6))
        if bound >= len(best):
            return best, bound
        if worth <= 1 + 1e-9:
            break
        columns.append(as_column(day))
    # Keep the days that the programme uses most, and pack the other groups afresh.
    most_used = [np.flatnonzero(matrix[:, at]).tolist() for at in np.argsort(-relaxed.x)]
    for kept in range(len(best)):
        best = min(best, _completed(sizes, per_day, most_used[:kept]), key=len)
    if len(best) > max(bound, enough):
        ones, covers = np.ones(matrix.shape[1]), LinearConstraint(matrix, lb=1)
        whole = milp(
            ones, constraints=covers, integrality=ones, options={"node_limit": _MOST_NODES}
        )
        if whole.x is not None:
            chosen = [np.flatnonzero(column).tolist() for column in matrix.T[whole.x > 0.5]]
            best = min(best, _completed(sizes, per_day, chosen), key=len)
    return best, bound


def _completed(sizes: Sequence[int], per_day: int, chosen: Days) -> Days:
    """Return these days with no group twice, and further days for the groups that they miss."""
    left, days = set(range(len(sizes))), []
    for day in chosen:
        days.append(sorted(left.intersection(day)))
        left.difference_update(day)
    rest = sorted(left)
    further = fullest_days([sizes[group] for group in rest], per_day)
    return [day for day in days if day] + [[rest[place] for place in day] for day in further]


def _dearest_day(sizes: Sequence[int], per_day: int, prices: np.ndarray) -> list[int]:
    """Solve the knapsack: the groups that fit in one day and are worth the most."""
    worth, is_taken = np.zeros(per_day + 1), np.zeros((len(sizes), per_day + 1), bool)
    for group in np.flatnonzero(prices).tolist():
        size = sizes[group]
        with_it = worth[: per_day + 1 - size] + prices[group]
        is_taken[group, size:] = with_it > worth[size:]
        worth[size:] = np.maximum(worth[size:], with_it)
    day, room = [], per_day
    for group in reversed(range(len(sizes))):
        if is_taken[group, room]:
            day.append(group)
            room -= sizes[group]
    return day
