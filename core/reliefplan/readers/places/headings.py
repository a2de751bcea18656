"""Finding where a list starts: below any titles, under one or two rows of headings."""

import itertools
import re
from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from reliefplan.model.values import LARGEST, Floats
from reliefplan.readers.cells import (
    Cell,
    Row,
    Sheet,
    cell_at,
    column_letter,
    is_blank,
    plain_words,
    text_of,
)
from reliefplan.readers.values.degrees import parse_angle, split_position
from reliefplan.readers.values.numbers import NumberColumn, is_number, other_mark
from reliefplan.readers.vocabulary.heading_roles import (
    COORDINATE_ROLES,
    POSSIBLE,
    heading_ranks,
    is_tag,
    tag_ranks,
)
from reliefplan.readers.vocabulary.survey_groups import without_groups, without_prefixes

_ROWS_SEARCHED = 50
_SAMPLE_ROWS = 500
_YEAR = re.compile(r"(19|20)\d\d")
_UNIT = re.compile(
    r"[(\[].*[)\]]|-+|°|deg|degr[eé]e?s|dd|dms|wgs ?84|persons|people|personnes", re.IGNORECASE
)


@dataclass(frozen=True, eq=False)
class HeadedSheet:
    """A sheet with its headings found."""

    sheet: Sheet
    titles: list[str]
    """Each column's heading as written, perhaps empty or repeated."""
    tags: list[str]
    head: range
    """The indices of the rows of headings and tags."""
    chosen: dict[int, Row] | None = None
    """The rows to keep, if not all."""
    _figures: dict[int, Floats] = field(default_factory=dict, init=False, repr=False)

    @cached_property
    def headings(self) -> list[str]:
        """A distinct name for each column."""
        names = [title or tag for title, tag in zip(self.titles, self.tags, strict=True)]
        counts = Counter(names)
        return [
            name if name and counts[name] == 1 else f"{name} ({column_letter(index)})".strip()
            for index, name in enumerate(names)
        ]

    @cached_property
    def questions(self) -> list[str]:
        """Each title without the groups that a survey puts before it."""
        return without_groups(self.titles)

    @cached_property
    def subjects(self) -> list[str]:
        """Each question's words, without a code or a form's prefix such as "dtm_" before them."""
        return without_prefixes(self.questions)

    @cached_property
    def ranks(self) -> list[dict[str, int]]:
        """For each column, how surely it stands for each role. A tag overrules a heading."""
        return [
            tag_ranks(tag) or _ranks(title, question)
            for title, question, tag in zip(self.titles, self.questions, self.tags, strict=True)
        ]

    @cached_property
    def body(self) -> dict[int, Row]:
        """The rows by their numbers, without blank rows or headings repeated on a new page."""
        if self.chosen is not None:
            return self.chosen
        rows, head = self.sheet.rows, self.sheet.rows[self.head.start : self.head.stop]
        return {
            index + self.sheet.first_row: rows[index]
            for index in range(self.head.stop, len(rows))
            if not is_blank(rows[index]) and rows[index] not in head
        }

    def column(self, index: int | None) -> list[Cell]:
        return [cell_at(row, index) for row in self.body.values()]

    def sample(self, index: int) -> list[Cell]:
        """Return a column's first cells that are not empty."""
        cells = (cell_at(row, index) for row in self.body.values())
        return list(itertools.islice((cell for cell in cells if cell != ""), _SAMPLE_ROWS))

    def figures(self, index: int) -> Floats:
        """Return a column's likely numbers, to judge it by; NaN where a cell is none."""
        if index not in self._figures:
            cells = self.column(index)
            numbers = NumberColumn.of(cells)
            values = numbers.values(numbers.mark or other_mark(numbers.doubtful_mark or ","))
            figures = np.array([values.get(cell, np.nan) for cell in cells], dtype=np.float64)
            self._figures[index] = np.where(np.abs(figures) <= LARGEST, figures, np.nan)
        return self._figures[index]

    def find(self, wanted: str, *, by_letter: bool = True) -> int | None:
        """Return the column with this heading, tag or letter."""
        if wanted in self.headings:
            return self.headings.index(wanted)
        if words := plain_words(wanted):
            for names in self.headings, self.tags, self.questions, self.subjects:
                fits = [index for index, name in enumerate(names) if plain_words(name) == words]
                if len(fits) == 1:
                    return fits[0]
        letters = [column_letter(index) for index in range(len(self.titles))]
        return letters.index(wanted) if by_letter and wanted in letters else None


def _ranks(title: str, question: str) -> dict[str, int]:
    """A group such as "gps" or "latitude" does say what a coordinate is."""
    ranks = heading_ranks(question)
    whole = {role: rank for role, rank in heading_ranks(title).items() if role in COORDINATE_ROLES}
    if whole.keys() & {"latitude", "longitude"} or whole.get("position", 0) > POSSIBLE:
        return whole if ranks.keys() <= set(COORDINATE_ROLES) else ranks
    return whole | ranks


def filled_rows(sheet: Sheet) -> Iterator[int]:
    """Yield the indices of the first rows that could be headings."""
    filled = (index for index, row in enumerate(sheet.rows) if not is_blank(row))
    return itertools.islice(filled, _ROWS_SEARCHED)


def find_headings(sheet: Sheet, named: Collection[str] = ()) -> HeadedSheet:
    """`named` holds the headings that the planner asked for, which also mark the row."""
    rows, wanted = sheet.rows, {plain_words(name) for name in named} - {""}
    filled = list(filled_rows(sheet))
    width = max(len(rows[index]) for index in filled)

    def texts(index: int) -> list[str]:
        row = rows[index] if 0 <= index < len(rows) else []
        return [" ".join(text_of(cell_at(row, column)).split()) for column in range(width)]

    def headed(titles: list[str], head: range, tags: list[str] | None = None) -> HeadedSheet:
        return HeadedSheet(sheet, titles, tags or [""] * width, head)

    if sheet.first_row == 0:
        return headed(texts(0), range(1))
    for index in filled:
        cells = [text for text in texts(index) if text]
        if sum(map(is_tag, cells)) > max(1, len(cells) / 2):
            return headed(texts(index - 1), range(max(index - 1, 0), index + 1), texts(index))

    scores = {index: _score(texts(index), wanted) for index in filled}
    best = max(filled, key=scores.__getitem__)
    if scores[best] < 2:
        widest = max(_filled_count(rows[index]) for index in filled)
        best = next(index for index in filled if _filled_count(rows[index]) > widest / 2)
        if _score(texts(best), wanted) < 2 and any(map(_is_data, rows[best])):
            return headed([""] * width, range(best, best))
    titles, above, below = texts(best), texts(best - 1), texts(best + 1)

    if _splits_a_heading(titles, below):
        return headed(_joined(titles, below), range(best, best + 2))
    if any(below) and not any(is_number(text) or parse_angle(text) for text in below):
        joined = _joined(titles, below)
        if all(_UNIT.fullmatch(text) for text in below if text):
            return headed(titles, range(best, best + 2))
        if _score(joined, wanted) > scores[best] or _roles_named(below) >= 2:
            return headed(joined, range(best, best + 2))
    if sum(map(bool, above)) > 1:
        joined = _joined(above, titles)
        repeats = len(set(filter(None, titles))) < sum(map(bool, titles))
        if _score(joined, wanted) + repeats > scores[best]:
            return headed(joined, range(best - 1, best + 1))
    return headed(titles, range(best, best + 1))


def _splits_a_heading(upper: list[str], lower: list[str]) -> bool:
    """Whether a heading spans several of the row below, as Population over Male, Female, Total."""
    first = next((index for index, title in enumerate(upper) if title), 0)
    spans = any(
        upper[n] and lower[n] and not upper[n + 1] and lower[n + 1] for n in range(len(upper) - 1)
    )
    has_data = any(
        (is_number(text) or parse_angle(text)) and not _YEAR.fullmatch(text) for text in lower
    )
    return spans and not has_data and lower[first] in ("", upper[first])


def _is_data(cell: Cell) -> bool:
    parts = split_position(text_of(cell)) or [cell]
    return is_number(cell) or all(map(parse_angle, parts))


def _filled_count(row: Row) -> int:
    return len(row) - row.count("")


def _roles_named(titles: list[str]) -> int:
    ranks = (heading_ranks(title) for title in titles if title)
    return len({role for each in ranks for role, rank in each.items() if rank > POSSIBLE})


def _score(titles: list[str], wanted: set[str]) -> float:
    """Return about how many roles a row names. A title is one cell, and so names none."""
    words = [title for title in titles if title and not is_number(title)]
    if len(words) < 2:
        return 0
    best: dict[str, float] = {}
    for title in without_groups(words):
        for role, rank in heading_ranks(title).items():
            best[role] = max(best.get(role, 0), 1 if rank > POSSIBLE else 0.5)
    return sum(best.values()) + 2 * len(wanted and wanted & set(map(plain_words, titles)))


def _joined(upper: list[str], lower: list[str]) -> list[str]:
    """Join two rows of headings. An upper one also covers the blank cells to its right."""
    titles, group = [], ""
    for top, bottom in zip(upper, lower, strict=True):
        group = top or group
        if top == bottom or not bottom:
            titles.append(top)
            group = ""
        elif heading_ranks(bottom).keys() & {"id", "name", "latitude", "longitude"}:
            titles.append(bottom)
        else:
            titles.append(f"{group} {bottom}".strip())
    return titles
