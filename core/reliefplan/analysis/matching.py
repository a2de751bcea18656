"""Which places of two lists are the same. docs/rounds.md gives the rules."""

import difflib
import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from reliefplan.language import _, listing
from reliefplan.model import Area, InputError, Site, Village
from reliefplan.model.area import positions
from reliefplan.readers.cells import plain_words
from reliefplan.walks.straight_lines import straight_km

Place = Village | Site
Answers = Mapping[str, str | None]
"""By a place's earlier id, the planner's word on its new id. None says that it is gone."""

SAME_SPOT_KM = 0.2
"""Two readings of one position differ by less."""
_SAME_READING_KM = 0.015
_SAME_VILLAGE_KM = 0.5
_SAME_GROUP_KM = 1.5
_NEARBY_KM = 2.0
_NAMESAKE_KM = 10.0
_LIKE_NAMES = 0.8
_MOST_CANDIDATES = 4
_KM_PER_DEGREE = 111.0

# The reader numbers a list without ids 1, 2, 3 or S1, S2, S3, and an empty id becomes row-7.
# Their shape gives them away in a scenario file of any version.
_SERIAL_NUMBER = re.compile(r"S?[1-9]\d{0,5}")
_ROW_NUMBER = re.compile(r"S?row-\d+")


class Doubt(NamedTuple):
    """An earlier place, and the new ones that may be it, the likeliest first."""

    place: Place
    candidates: tuple[Place, ...]


@dataclass(frozen=True)
class Matching:
    ids: dict[str, str]
    """The new id of each place that is on both lists, by its earlier id."""
    doubts: tuple[Doubt, ...] = ()
    """None of these is in `ids`."""

    def answered(self, answers: Answers) -> "Matching":
        """Return the matching with the planner's word, which overrules any pair."""
        given = {old: new for old, new in answers.items() if new is not None}
        taken = Counter(given.values())
        if twice := [new for new, count in taken.items() if count > 1]:
            message = _("Two earlier places cannot both be {ids}. Choose one of them.")
            raise InputError(message.format(ids=listing(twice)))
        ids = {old: new for old, new in self.ids.items() if old not in answers and new not in taken}
        still_open = (
            Doubt(place, tuple(each for each in candidates if each.id not in taken))
            for place, candidates in self.doubts
            if place.id not in answers
        )
        return Matching(ids | given, tuple(doubt for doubt in still_open if doubt.candidates))

    def likeliest(self) -> dict[str, str | None]:
        """Return the answers that take each place in doubt for its likeliest free candidate."""
        answers: dict[str, str | None] = {}
        taken: set[str | None] = set()
        for place, candidates in sorted(self.doubts, key=lambda d: _rank(d.place, d.candidates[0])):
            answers[place.id] = next((c.id for c in candidates if c.id not in taken), None)
            taken.add(answers[place.id])
        return answers

    def all_gone(self) -> dict[str, str | None]:
        """Return the answers that pair none of the places in doubt."""
        return {doubt.place.id: None for doubt in self.doubts}


def km_apart(first: Place, second: Place) -> float:
    """Return NaN if a position is missing."""
    if first.latitude is None or second.latitude is None:
        return math.nan
    if (first.latitude, first.longitude) == (second.latitude, second.longitude):
        return 0.0
    points = np.array([(each.latitude, each.longitude) for each in (first, second)])
    return float(straight_km(points[0], points[1]))


def may_be_numbered(ids: Iterable[str]) -> bool:
    """Whether the ids may only count the rows, as they do where we gave them."""
    return all(_SERIAL_NUMBER.fullmatch(each) or _ROW_NUMBER.fullmatch(each) for each in ids)


def match_places(before: Sequence[Place], after: Sequence[Place], *, has_ids: bool) -> Matching:
    """Pair the places that are surely the same. `has_ids` says if the new list came with ids."""
    if tuple(before) == tuple(after):
        return Matching({place.id: place.id for place in before})
    lists = _Unpaired(before, after)
    same_id = lists.with_same_id() if has_ids else []
    lists.pair((old, new) for old, new in same_id if _is_as_it_was(old, new))
    lists.pair(lists.lone_namesakes(_SAME_READING_KM, alone_within_km=_SAME_READING_KM))
    lists.pair(lists.lone_namesakes(_SAME_VILLAGE_KM, alone_within_km=_NEARBY_KM))
    are_numbers = any(may_be_numbered(p.id for p in places) for places in (before, after))
    fitting = [(old, new) for old, new in same_id if _fits_its_id(old, new, are_numbers)]
    # Ids that were given out afresh show it: they often disagree with names and positions.
    disagreeing = len(same_id) - len(fitting) + sum(old != new for old, new in lists.ids.items())
    ids_hold = len(fitting) > disagreeing * (9 if are_numbers else 1)
    if ids_hold:
        lists.pair(fitting)
    return Matching(lists.ids, lists.doubts(same_id if ids_hold else [], ids_hold))


def match_villages(before: Area, after: Area, *, has_ids: bool) -> Matching:
    if is_made_of_cells(before) and is_made_of_cells(after):
        return _by_position(before.villages, after.villages)
    return match_places(before.villages, after.villages, has_ids=has_ids)


def is_made_of_cells(area: Area) -> bool:
    """Whether the places are groups of a grid's cells, whose ids and names only rank their size."""
    is_from_grid = area.estimate is not None and area.estimate.method == "grid"
    numbered = sum(village.name.endswith(f" {village.id}") for village in area.villages)
    return is_from_grid and numbered > len(area.villages) / 2  # some may have been renamed


def _by_position(before: Sequence[Village], after: Sequence[Village]) -> Matching:
    """Pair the nearest first. Nobody could answer a doubt about two groups of cells."""
    lists = _Unpaired(before, after)
    close = sorted(lists.within(_SAME_GROUP_KM), key=lambda pair: pair[2])
    lists.pair((old, new) for old, new, _km in close)
    return Matching(lists.ids)


def _name(place: Place) -> str:
    return plain_words(place.name)


def _is_as_it_was(old: Place, new: Place) -> bool:
    return _name(old) == _name(new) and km_apart(old, new) <= _SAME_READING_KM


def _fits_its_id(old: Place, new: Place, are_numbers: bool) -> bool:
    """An id needs the name or the position to agree, since it may have gone to another place."""
    km = km_apart(old, new)
    if _name(old) and _name(new):
        return _name(old) == _name(new) or km <= SAME_SPOT_KM
    return not (are_numbers and km > SAME_SPOT_KM)


def _rank(old: Place, new: Place) -> tuple[bool, float]:
    km = km_apart(old, new)
    return _name(old) != _name(new), math.inf if math.isnan(km) else km


class _Unpaired:
    """The places of both lists that have no partner yet."""

    def __init__(self, before: Sequence[Place], after: Sequence[Place]) -> None:
        self.ids: dict[str, str] = {}
        self._before = {place.id: place for place in before}
        self._after = {place.id: place for place in after}
        self._name_counts = [Counter(map(_name, places)) for places in (before, after)]

    def pair(self, pairs: Iterable[tuple[Place, Place]]) -> None:
        for old, new in list(pairs):
            if old.id in self._before and new.id in self._after:
                self.ids[old.id] = new.id
                del self._before[old.id], self._after[new.id]

    def with_same_id(self) -> list[tuple[Place, Place]]:
        shared = (each for each in self._before if each in self._after)
        return [(self._before[i], self._after[i]) for i in shared if not _ROW_NUMBER.fullmatch(i)]

    def lone_namesakes(self, km: float, *, alone_within_km: float) -> list[tuple[Place, Place]]:
        """Return the namesakes this close, unless either could be taken for a third."""
        close = [pair for pair in self.within(alone_within_km) if _name(pair[0]) == _name(pair[1])]
        olds, news = Counter(pair[0].id for pair in close), Counter(pair[1].id for pair in close)
        return [
            (old, new)
            for old, new, apart in close
            if apart <= (km if _name(old) else min(km, SAME_SPOT_KM))
            and olds[old.id] == news[new.id] == 1
        ]

    def within(self, km: float) -> Iterable[tuple[Place, Place, float]]:
        placed = [place for place in self._after.values() if place.latitude is not None]
        placed.sort(key=lambda place: place.latitude or 0)
        points = positions(placed)  # type: ignore[arg-type]
        latitudes, band = points[:, 0].copy(), km / _KM_PER_DEGREE
        for old in self._before.values():
            if old.latitude is None:
                continue
            first, last = np.searchsorted(latitudes, [old.latitude - band, old.latitude + band])
            if first < last:
                apart = straight_km(points[first:last], np.array([old.latitude, old.longitude]))
                for index in np.flatnonzero(apart <= km):
                    yield old, placed[first + index], float(apart[index])

    def doubts(self, same_id: list[tuple[Place, Place]], ids_hold: bool) -> tuple[Doubt, ...]:
        """Where both lists have ids that hold, two different ids are two different places."""
        likely = [*self._alike_nearby(), *self._namesakes()]
        if ids_hold:
            likely = [pair for pair in likely if any(_ROW_NUMBER.fullmatch(p.id) for p in pair)]
        candidates: dict[Place, list[Place]] = defaultdict(list)
        for old, new in dict.fromkeys([*same_id, *likely]):
            if old.id in self._before and new.id in self._after:
                candidates[old].append(new)
        return tuple(
            Doubt(old, _likeliest_first(old, candidates[old]))
            for old in self._before.values()
            if old in candidates
        )

    def _alike_nearby(self) -> Iterable[tuple[Place, Place]]:
        for old, new, km in self.within(_NEARBY_KM):
            if km <= SAME_SPOT_KM or _are_alike(_name(old), _name(new)):
                yield old, new

    def _namesakes(self) -> Iterable[tuple[Place, Place]]:
        """A name that is rare may be the same place at any distance, as after a typing slip."""
        by_name = defaultdict(list)
        for new in self._after.values():
            by_name[_name(new)].append(new)
        for old in self._before.values():
            is_rare = all(counts[_name(old)] == 1 for counts in self._name_counts)
            for new in by_name[_name(old)] if _name(old) else ():
                if is_rare or not km_apart(old, new) > _NAMESAKE_KM:
                    yield old, new


def _are_alike(first: str, second: str) -> bool:
    if not first or not second:
        return False
    is_part = f" {first} " in f" {second} " or f" {second} " in f" {first} "
    return is_part or difflib.SequenceMatcher(None, first, second).ratio() >= _LIKE_NAMES


def _likeliest_first(old: Place, candidates: list[Place]) -> tuple[Place, ...]:
    return tuple(sorted(candidates, key=lambda new: _rank(old, new))[:_MOST_CANDIDATES])
