"""A registered plan's calendar: which villages are called on which day, at each centre."""

import functools
import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from reliefplan.analysis.day_neighbours import with_neighbours_together
from reliefplan.analysis.day_packing import Days, packed
from reliefplan.language import _, listing, ngettext
from reliefplan.model import Flows, Scenario
from reliefplan.model.area import positions
from reliefplan.model.values import Floats

MOST_DAYS = 1000
"""A calendar that would be longer is not drawn up."""

_LANDMARKS = 12


class Call(NamedTuple):
    """People of one village who come on one day. Places go by their number in the area."""

    site: int
    day: int
    """Counted from 1."""
    village: int
    people: float
    km: float


@dataclass(frozen=True)
class Calendar:
    calls: dict[int, list[Call]]
    """For each centre, by day and then by walk."""
    unproven: tuple[int, ...]
    """The centres at which fewer days could not be ruled out."""

    def __iter__(self) -> Iterator[Call]:
        return (call for calls in self.calls.values() for call in calls)

    def days_at(self, site: int) -> int:
        return self.calls[site][-1].day if self.calls[site] else 0

    @property
    def days(self) -> int:
        return max(map(self.days_at, self.calls), default=0)

    @functools.cached_property
    def days_of_trips(self) -> dict[tuple[int, int], list[int]]:
        """The days on which each village comes to each of its centres."""
        days: dict[tuple[int, int], list[int]] = {}
        for call in self:
            days.setdefault((call.village, call.site), []).append(call.day)
        return days

    @functools.cached_property
    def days_of_villages(self) -> dict[int, set[int]]:
        days: dict[int, set[int]] = {}
        for call in self:
            days.setdefault(call.village, set()).add(call.day)
        return days


class _Cut(NamedTuple):
    """A centre's villages, cut into pieces that each come on one day."""

    full_days: Counter[int]
    """The days that a large village has to itself."""
    owners: list[int]
    sizes: list[int]
    days: Days
    """The other days, with their pieces."""
    is_fewest: bool


def calendar_of(scenario: Scenario, flows: Flows) -> Calendar | None:
    """Return the calendar, or None if the plan has no register or would take too many days."""
    if flows.register is None or is_too_long(scenario, flows):
        return None
    return _calendar(flows, scenario.delivery.people_per_day)


def is_too_long(scenario: Scenario, flows: Flows) -> bool:
    return bool(flows.arrivals.max(initial=0) > MOST_DAYS * scenario.delivery.people_per_day)


def days_needed(people: Iterable[float], per_day: int) -> int:
    """Return the days in which one centre can call villages with these people."""
    cut = _cut(tuple(sorted(places_taken(people), reverse=True)), per_day)
    return cut.full_days.total() + len(cut.days)


def places_taken(people: Iterable[float]) -> list[int]:
    """An estimated population may hold part of a person, who takes a whole place."""
    return [max(1, math.ceil(each - 1e-6)) for each in people]


def overruns(scenario: Scenario, flows: Flows) -> list[str]:
    """Say so if a plan's register cannot be called within the days allowed."""
    most, per_day = scenario.limits.max_days, scenario.delivery.people_per_day
    if most is None or flows.register is None:
        return []
    days = {j: days_needed(flows.people[flows.site == j], per_day) for j in flows.open_sites}
    if not (late := [scenario.area.sites[site] for site in days if days[site] > most]):
        return []
    return [
        _(
            "This plan is over “{limit}”: {days} against {most}, at {sites}.",
            limit=_("Days to finish within"),
            days=ngettext("{count} day", "{count} days", max(days.values())),
            most=most,
            sites=listing((site.name or site.id for site in late), most=5),
        )
    ]


@functools.lru_cache(maxsize=4)
def _calendar(flows: Flows, per_day: int) -> Calendar:
    spots, calls, unproven = _spots(flows), {}, []
    for site in flows.open_sites.tolist():
        trips = np.flatnonzero(flows.site == site)
        trips = trips[np.argsort(-flows.people[trips], kind="stable")]
        villages, km = flows.village[trips].tolist(), flows.km[trips].tolist()
        left = flows.people[trips].tolist()
        sizes = tuple(places_taken(left))
        days = _days(sizes, tuple(map(tuple, spots[villages].tolist())), tuple(km), per_day)
        here = []
        for day, called in enumerate(days, start=1):
            for group in sorted(called, key=km.__getitem__):
                people = float(min(called[group], left[group]))
                left[group] -= people
                here.append(Call(site, day, villages[group], people, km[group]))
        calls[site] = here
        if not _cut(sizes, per_day).is_fewest:
            unproven.append(site)
    return Calendar(calls, tuple(unproven))


def _spots(flows: Flows) -> Floats:
    """Place the villages on a globe. Without positions, neighbours are those with like walks."""
    area = flows.problem.area
    if area.has_positions:
        north, east = np.radians(positions(area.villages)).T
        around = np.cos(north)
        return np.column_stack([around * np.cos(east), around * np.sin(east), np.sin(north)])
    km = flows.walks.to_sites(np.unique(np.linspace(0, len(area.sites) - 1, _LANDMARKS, dtype=int)))
    return np.where(np.isfinite(km), km, km[np.isfinite(km)].max(initial=0))


@functools.lru_cache(maxsize=2048)
def _days(
    sizes: tuple[int, ...], spots: tuple[tuple[float, ...], ...], km: Sequence[float], per_day: int
) -> list[Counter[int]]:
    """Return the people of each village on each day.

    The nearest come first, and a large village's days follow one another where they can.
    """
    cut = _cut(sizes, per_day)
    waiting, full_days = [], cut.full_days.copy()
    together = with_neighbours_together(cut.days, cut.sizes, np.array(spots)[cut.owners], per_day)
    for pieces in together:
        waiting.append(sum((Counter({cut.owners[at]: cut.sizes[at]}) for at in pieces), Counter()))
    for group in sorted(full_days.keys() - set(cut.owners)):
        waiting.append(Counter({group: per_day}))
        full_days[group] -= 1
    waiting.sort(key=lambda day: min(km[group] for group in day))
    days: list[Counter[int]] = []
    while waiting:
        follows = (day for day in waiting if days and day.keys() & days[-1].keys())
        day = next(follows, waiting[0])
        waiting.remove(day)
        # One village's own days go before the day that it shares, and a second's go after.
        own = [
            [Counter({group: per_day})] * full_days.pop(group) for group in day if full_days[group]
        ]
        days += [*(own[0] if own else []), day, *(each for more in own[1:] for each in more)]
    return days


@functools.lru_cache(maxsize=2048)
def _cut(sizes: tuple[int, ...], per_day: int) -> _Cut:
    """Find the fewest days. Large villages can fill any gap, so only the others are packed."""
    whole = [group for group, size in enumerate(sizes) if size <= per_day]
    large = {group: size for group, size in enumerate(sizes) if size > per_day}
    by_people = -(-sum(sizes) // per_day)
    packing = packed(tuple(sizes[group] for group in whole), per_day, by_people)
    count = max(by_people, len(packing.days))
    is_fewest = count == max(by_people, packing.least)

    # It is simplest if each large village has days of its own, and its rest comes as one piece.
    full_days = Counter({group: size // per_day for group, size in large.items()})
    owners = whole + [group for group, size in large.items() if size % per_day]
    pieces = [sizes[group] % per_day or per_day for group in owners]
    if (shared := count - full_days.total()) >= len(packing.days):
        simple = packed(tuple(pieces), per_day, shared) if large else packing
        if len(simple.days) <= shared:
            return _Cut(full_days, owners, pieces, simple.days, is_fewest)

    spare = count - len(packing.days)
    for group, size in large.items():
        full_days[group] = min(spare, size // per_day)
        spare -= full_days[group]
    owners, pieces = whole, pieces[: len(whole)]
    days = [*map(list, packing.days), *([] for _day in range(spare))]
    free = [per_day - sum(pieces[at] for at in day) for day in days]
    for group, size in large.items():
        left = size - per_day * full_days[group]
        while left:
            roomy = [room for room in free if room >= left]
            day = free.index(min(roomy) if roomy else max(free))
            days[day].append(len(pieces))
            owners.append(group)
            pieces.append(min(left, free[day]))
            left, free[day] = left - pieces[-1], free[day] - pieces[-1]
    return _Cut(+full_days, owners, pieces, days, is_fewest)
