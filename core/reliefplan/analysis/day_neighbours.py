"""Bringing neighbours together on the same day, without adding a day."""

import itertools
from collections.abc import Iterator, Sequence

import numpy as np

from reliefplan.analysis.day_packing import Days, first_fit
from reliefplan.model.values import Floats

_SWEEPS = 8
_STARTS_IMPROVED = 3
_FEW_DAYS = 6
"""With more days than this, only the best start is improved."""
_NEAR_DAYS = 6
_MOST_PASSES = 12
_MOST_MOVED = 10
_CHOICES = (np.arange(2**_MOST_MOVED)[:, None] >> np.arange(_MOST_MOVED) & 1).astype(np.float64)
"""Every way to say yes or no to so many groups."""


def with_neighbours_together(days: Days, sizes: Sequence[int], spots: Floats, per_day: int) -> Days:
    """Lower the spread: the sum of the groups' squared distances from the middle of their day."""
    if len(days) < 2 or len(days) == len(sizes):
        return days
    spots = spots - spots.mean(axis=0)
    spots = spots / (np.abs(spots).max() or 1)
    swept = (each for each in _sweeps(sizes, spots, per_day) if len(each) <= len(days))
    starts = sorted([days, *swept], key=lambda each: (len(each), spread(each, spots)))
    totals = np.column_stack([np.ones(len(sizes)), sizes, spots])
    distinct = {frozenset(map(frozenset, each)): each for each in starts}.values()
    tried = itertools.islice(distinct, _STARTS_IMPROVED if len(days) <= _FEW_DAYS else 1)
    found = (_improved(each, totals, per_day) for each in tried)
    return min(found, key=lambda each: (len(each), spread(each, spots)))


def spread(days: Days, spots: Floats) -> float:
    return float(sum(((spots[day] - spots[day].mean(axis=0)) ** 2).sum() for day in days))


def _sweeps(sizes: Sequence[int], spots: Floats, per_day: int) -> Iterator[Days]:
    """Fill the days while going round the villages' middle, from several starts."""
    plane = spots @ np.linalg.svd(spots, full_matrices=False)[2][:2].T
    order = np.argsort(np.arctan2(plane[:, -1], plane[:, 0]), kind="stable")
    for start in sorted({len(order) * turn // _SWEEPS for turn in range(_SWEEPS)}):
        yield first_fit(sizes, per_day, np.roll(order, start).tolist())


def _improved(start: Days, totals: Floats, per_day: int) -> Days:
    """Share out the groups of two nearby days afresh, for as long as that helps."""
    days, settled = [sorted(day) for day in start], set()
    for _pass in range(_MOST_PASSES):
        middles, before = np.array([totals[day, 2:].mean(axis=0) for day in days]), list(days)
        for one, middle in enumerate(middles):
            near = np.argsort(((middles - middle) ** 2).sum(axis=1), kind="stable")
            for other in near[near != one][:_NEAR_DAYS]:
                while (pair := frozenset([tuple(days[one]), tuple(days[other])])) not in settled:
                    settled.add(pair)
                    days[one], days[other] = _shared_afresh(days[one], days[other], totals, per_day)
        if days == before:
            break
    return days


def _shared_afresh(
    one: list[int], other: list[int], totals: Floats, per_day: int
) -> tuple[list[int], list[int]]:
    """Try every move of the groups that lie most towards the other day, and every straight cut.

    A row of `totals` is 1, a group's people and its position, so rows add up to a day's.
    """
    groups = np.array(one + other)
    rows, is_first = totals[groups], np.arange(len(groups)) < len(one)
    towards_other = rows[:, 2:] @ (totals[other, 2:].mean(axis=0) - totals[one, 2:].mean(axis=0))
    order = np.argsort(towards_other, kind="stable")
    from_each = order[is_first[order]][::-1], order[~is_first[order]]
    in_turn = itertools.chain(*itertools.zip_longest(*from_each))
    movable = np.array([each for each in in_turn if each is not None][:_MOST_MOVED])
    moves = _CHOICES[: 2 ** len(movable), : len(movable)]
    changes = rows[movable] * np.where(is_first[movable], -1, 1)[:, None]
    first = np.vstack([rows[is_first].sum(axis=0) + moves @ changes, rows[order].cumsum(axis=0)])

    closeness = np.zeros(len(first))  # the spread is a constant less this
    for day in first, rows.sum(axis=0) - first:
        closeness += (day[:, 2:] ** 2).sum(axis=1) / np.maximum(day[:, 0], 1)
        closeness[(day[:, 0] < 1) | (day[:, 1] > per_day)] = -np.inf
    best = int(closeness.argmax())
    if closeness[best] <= closeness[0] + 1e-9:
        return one, other
    if best < len(moves):
        is_first[movable] ^= moves[best] > 0
    else:
        is_first = np.isin(np.arange(len(groups)), order[: best - len(moves) + 1])
    return sorted(groups[is_first].tolist()), sorted(groups[~is_first].tolist())
