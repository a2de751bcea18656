"""A list with a row for each household, added up by village."""

from collections import Counter, defaultdict
from statistics import median

import numpy as np

from reliefplan.language import _, number
from reliefplan.readers.cells import plain_words
from reliefplan.readers.findings import Finding
from reliefplan.readers.places.entry import Entry
from reliefplan.readers.rows.row_counts import value_key
from reliefplan.walks.straight_lines import straight_km

_LARGEST_USUAL_HOUSEHOLD = 15
_LEAST_ROWS_TO_A_VILLAGE = 2.5
_VILLAGE_KM = 5.0


def are_households(entries: list[Entry]) -> bool:
    """Whether the rows count a few people each, and name the same villages again and again."""
    names = Counter(entry.name for entry in entries if entry.name)
    sizes = [entry.population for entry in entries if entry.population]
    return (
        bool(sizes and names)
        and names.total() >= _LEAST_ROWS_TO_A_VILLAGE * len(set(map(plain_words, names)))
        and median(sizes) <= _LARGEST_USUAL_HOUSEHOLD
    )


def households_warning(file: str, entries: list[Entry]) -> Finding:
    message = _(
        "{file} seems to have a row for each household, so each is planned as a village. Merge "
        "the rows to add them up into {count} villages."
    )
    count = number(len(villages_of(entries)))
    return Finding(message.format(file=file, count=count), "merge_rows")


def villages_of(entries: list[Entry]) -> list[list[Entry]]:
    """Group households by their village's name and districts. Namesakes far apart stay apart."""
    namesakes = defaultdict(list)
    for entry in entries:
        if entry.name and entry.population is not None and _has_no_other_fault(entry):
            namesakes[plain_words(entry.name), *map(value_key, entry.districts)].append(entry)
    return [group for each in namesakes.values() for group in _by_distance(each)]


def _has_no_other_fault(entry: Entry) -> bool:
    """A household with no position still has its village's."""
    return len(entry.faults) <= ("latitude" in entry.unread)


def _middle(entries: list[Entry]) -> Entry:
    points = np.array([(entry.latitude, entry.longitude) for entry in entries])
    return entries[int(straight_km(points, np.median(points, axis=0)).argmin())]


def _by_distance(namesakes: list[Entry]) -> list[list[Entry]]:
    left = [entry for entry in namesakes if entry.latitude is not None]
    if not left:
        return [usable] if (usable := [entry for entry in namesakes if not entry.faults]) else []
    groups = []
    while left:
        middle = _middle(left)
        points = np.array([(entry.latitude, entry.longitude) for entry in left])
        km = straight_km(points, np.array([middle.latitude, middle.longitude]))
        groups.append([entry for entry, far in zip(left, km, strict=True) if far <= _VILLAGE_KM])
        left = [entry for entry, far in zip(left, km, strict=True) if far > _VILLAGE_KM]
    if len(groups) == 1:
        groups[0] += [entry for entry in namesakes if entry.latitude is None]
    return groups


def added_up(entries: list[Entry], villages: list[list[Entry]]) -> list[Entry]:
    """Give each village's first row its people and its middle, and return the rows that remain."""
    for group in villages:
        first = group[0]
        first.population = sum(entry.population or 0 for entry in group)
        first.candidate = any(entry.candidate for entry in group)
        if located := [entry for entry in group if entry.latitude is not None]:
            middle = _middle(located)
            first.latitude, first.longitude = middle.latitude, middle.longitude
    absorbed = {entry.row for group in villages for entry in group[1:]}
    remaining = [entry for entry in entries if entry.row not in absorbed]
    if any(entry.id != group[0].id for group in villages for entry in group):
        for count, entry in enumerate(remaining, 1):  # the ids were those of the households
            entry.id = str(count)
    return remaining
