"""How a table of distances is laid out, judged by where the ids of known places are."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from reliefplan.readers.cells import Cell, Row, Sheet, cell_at, is_blank, text_of
from reliefplan.readers.matrices.place_labels import Matcher
from reliefplan.readers.options import PER_HOUR, DistanceUnit
from reliefplan.readers.places.headings import filled_rows
from reliefplan.readers.values.numbers import is_number
from reliefplan.readers.vocabulary import pattern, words_of

_LABEL_COLUMNS = 3
_MOST_PAIR_COLUMNS = 50
_FROM, _TO = pattern("<origin>|^de$"), pattern("<destination>|^a$")
_DISTANCE, _TIME = pattern("<distance>"), pattern("<duration>")
_UNITS: dict[DistanceUnit, re.Pattern[str]] = {
    "km": pattern("<kilometres>"),
    "m": pattern("((<in_unit>|<distance>) |^)m$|<metres>"),
    "min": pattern("<minutes>(?! dist)"),
    "s": pattern("((<in_unit>|<duration>) |^)s(ecs?)?$|<seconds>"),
    "h": pattern("((<in_unit>|<duration>) |^)h$|<hours>"),
}


class Shape(NamedTuple):
    """One way to read a sheet."""

    matches: int
    """How many villages and sites it finds."""
    sheet: Sheet
    heading_row: int
    """-1 if there is none."""
    labels: int
    """The column that names each row's village; its site if the grid is `turned`."""
    turned: bool = False
    pair_columns: tuple[int, int] | None = None
    """The columns of the site and of the value, if each row is one pair."""

    @property
    def headings(self) -> Row:
        return self.sheet.rows[self.heading_row] if self.heading_row >= 0 else []

    def stated_measure(self) -> tuple[DistanceUnit | None, bool]:
        """Return the unit that a heading or a title states, and whether it speaks of times."""
        own = cell_at(self.headings, self.pair_columns[1] if self.pair_columns else self.labels)
        above = self.sheet.rows[: max(self.heading_row, 0)]
        titles = [cell for row in above for cell in row[:_LABEL_COLUMNS]]
        for caption in own, *titles, self.sheet.name:
            words = words_of(text_of(caption))
            if _unit_in(words) or _is_time(words):
                return _unit_in(words), _is_time(words)
        return None, False


def _unit_in(words: str) -> DistanceUnit | None:
    units = [unit for unit, pattern in _UNITS.items() if pattern.search(words)]
    return units[0] if len(units) == 1 else None


def _is_time(words: str) -> bool:
    unit = _unit_in(words)
    return unit in PER_HOUR if unit else bool(_TIME.search(words))


def find_shape(sheet: Sheet, villages: Matcher, sites: Matcher, unit: DistanceUnit | None) -> Shape:
    pairs = _named_pairs(sheet, unit) or _unnamed_pairs(sheet)
    shapes = (
        _pair_shapes(sheet, villages, sites, *pairs) if pairs else _grids(sheet, villages, sites)
    )
    return max(shapes, key=lambda shape: shape.matches)


def _column_below(sheet: Sheet, top: int, column: int) -> list[Cell]:
    return [cell_at(row, column) for row in sheet.rows[top + 1 :] if not is_blank(row)]


def _margin(sheet: Sheet) -> int:
    """Return the first column in use."""
    rows = (sheet.rows[index] for index in filled_rows(sheet))
    return min(next(n for n, cell in enumerate(row) if cell != "") for row in rows)


def _grids(sheet: Sheet, villages: Matcher, sites: Matcher) -> Iterator[Shape]:
    margin = _margin(sheet)
    for turned, down, across in (False, villages, sites), (True, sites, villages):
        counts = {n: across.count(sheet.rows[n][margin + 1 :]) for n in filled_rows(sheet)}
        # The first row that fits, as a row of whole distances can look like ids too.
        top = next(n for n, count in counts.items() if count >= max(counts.values()) * 0.6)
        known = across.match(sheet.rows[top][margin + 1 :])
        for labels in range(margin, margin + _LABEL_COLUMNS):
            if labels > margin and cell_at(sheet.rows[top], labels) in known:
                break
            found = down.count(_column_below(sheet, top, labels))
            yield Shape(counts[top] + found, sheet, top, labels, turned)


def _pair_shapes(
    sheet: Sheet, villages: Matcher, sites: Matcher, top: int, start: int, end: int, value: int
) -> Iterator[Shape]:
    for village, site in (start, end), (end, start):
        matches = villages.count(_column_below(sheet, top, village))
        matches += sites.count(_column_below(sheet, top, site))
        yield Shape(matches, sheet, top, village, pair_columns=(site, value))


def _named_pairs(sheet: Sheet, unit: DistanceUnit | None) -> tuple[int, int, int, int] | None:
    """Return the row of headings, and the columns of the start, the end and the value."""
    for top in filled_rows(sheet):
        words = [words_of(text_of(cell)) for cell in sheet.rows[top][:_MOST_PAIR_COLUMNS]]
        values = [
            n for n, w in enumerate(words) if _DISTANCE.search(w) or _is_time(w) or _unit_in(w)
        ]
        # A column of ids serves better than a column of names for the same place.
        labels = sorted(set(range(len(words))) - {*values}, key=lambda n: ("id" not in words[n], n))
        start = next((n for n in labels if _FROM.search(words[n])), None)
        end = next((n for n in labels if _TO.search(words[n]) and n != start), None)
        if start is not None and end is not None and values:
            of_the_kind = [n for n in values if _is_time(words[n]) == (unit in PER_HOUR)]
            in_the_unit = [n for n in values if _unit_in(words[n]) == (unit or "km")]
            return top, start, end, (in_the_unit or of_the_kind or values)[0]
    return None


def _unnamed_pairs(sheet: Sheet) -> tuple[int, int, int, int] | None:
    """Three columns hold pairs, and not a grid of two sites, if the first repeats itself."""
    start, filled = _margin(sheet), list(filled_rows(sheet))
    if not all(is_blank(sheet.rows[index][start + 3 :]) for index in filled):
        return None
    first = next((n for n in filled if is_number(cell_at(sheet.rows[n], start + 2))), filled[0])
    starts = _column_below(sheet, first - 1, start)
    repeats = len(set(starts)) <= len(starts) * 2 / 3
    return (first - 1, start, start + 1, start + 2) if repeats else None
