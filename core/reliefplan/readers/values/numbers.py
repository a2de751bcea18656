"""Numbers as people write them, with either decimal mark and any thousands separator."""

import math
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from reliefplan.language import _
from reliefplan.readers.cells import Cell
from reliefplan.readers.findings import Question, quoted

_MARKS = ".,"
_SIGNS = str.maketrans(
    {
        **dict.fromkeys("−–‐‑－", "-"),
        **dict.fromkeys("\u00a0\u2007\u2009\u202f", " "),
        **dict.fromkeys("\u200b\u200e\u200f\u061c"),
        **dict.fromkeys("٫．", "."),
        "，": ",",
        "٬": " ",
    }
)


def _pattern(mark: str, groupers: str) -> re.Pattern[str]:
    # Groups of three, or India's groups of two before the last.
    grouped = rf"[1-9]\d{{0,2}}(?P<s>[{groupers}])(?:(?:\d{{3}}(?P=s))*|(?:\d\d(?P=s))*)\d{{3}}"
    return re.compile(
        rf"(?P<whole>[-+]?(?:{grouped}|\d+|(?=[{mark}]\d)))"
        rf"(?:[{mark}](?P<fraction>\d*))?(?P<power>[eE][-+]?\d{{1,3}})?",
        re.ASCII,
    )


_PATTERNS = {".": _pattern(".", ", '’"), ",": _pattern(",", ". '’")}


def western_digits(text: str) -> str:
    """Return text with the digits 0 to 9, plain minus signs and plain spaces."""
    if text.isascii():
        return text
    return "".join(str(unicodedata.decimal(c, c)) for c in text.translate(_SIGNS))


def parse_number(text: str, decimal: str) -> float | None:
    """Return the number that text spells with this decimal mark, or None."""
    # A leading apostrophe is how spreadsheets mark a number as text.
    match = _PATTERNS[decimal].fullmatch(western_digits(text).removeprefix("'"))
    if match is None:
        return None
    whole = match["whole"].replace(match["s"], "") if match["s"] else match["whole"]
    value = float(f"{whole}.{match['fraction'] or 0}{match['power'] or ''}")
    return value if math.isfinite(value) else None


def is_number(cell: Cell) -> bool:
    return isinstance(cell, float) or any(parse_number(cell, m) is not None for m in _MARKS)


def other_mark(mark: str) -> str:
    return _MARKS.replace(mark, "")


@dataclass(frozen=True)
class NumberColumn:
    """The distinct cells of a column, sorted by what they say about its decimal mark."""

    certain: dict[Cell, float]
    doubtful: list[str]
    """Cells such as 1,240, which are a number with either mark."""
    votes: Counter[str]
    """For each mark, how many cells are a number with that mark only."""

    @classmethod
    def of(cls, cells: Iterable[Cell]) -> "NumberColumn":
        column = cls({}, [], Counter())
        for cell in dict.fromkeys(cells):
            if isinstance(cell, float):
                if math.isfinite(cell):
                    column.certain[cell] = cell
                continue
            point, comma = parse_number(cell, "."), parse_number(cell, ",")
            if point is not None and comma is not None and point != comma:
                column.doubtful.append(cell)
            elif (value := comma if point is None else point) is not None:
                column.certain[cell] = value
                if point != comma:
                    column.votes["," if point is None else "."] += 1
        return column

    @property
    def mark(self) -> str | None:
        """The decimal mark, if the cells that show one agree."""
        return next(iter(self.votes)) if len(self.votes) == 1 else None

    @property
    def doubtful_mark(self) -> str | None:
        """The one mark that all the doubtful cells contain."""
        marks = {"," if "," in cell else "." for cell in self.doubtful}
        return marks.pop() if len(marks) == 1 else None

    def mark_of_amounts(self, mark_elsewhere: str | None, chosen: str | None = None) -> str | None:
        """Return the decimal mark of people, stock or money, which seldom have three decimals."""
        if self.doubtful_mark is None or (chosen and not self.votes):
            return chosen
        as_thousands = other_mark(self.doubtful_mark)
        if self.votes:
            # A stray 1,24 must not turn every 1,240 around it into a fraction.
            convincing = self.mark == as_thousands or self.votes.total() > len(self.doubtful)
            return (self.mark if convincing else None) or chosen
        if mark_elsewhere is not None:
            return as_thousands if mark_elsewhere == as_thousands else None
        plain = self.certain.values()
        grouping_shows = any(plain) and all(n.is_integer() and n < 1000 for n in plain)
        return as_thousands if grouping_shows else None

    def values(self, decimal: str | None) -> dict[Cell, float]:
        """Return the value of each cell that is a number. Doubtful cells need `decimal`."""
        if not self.doubtful or decimal is None:
            return self.certain
        parsed = {
            cell: cell if isinstance(cell, float) else parse_number(cell, decimal)
            for cell in (*self.certain, *self.doubtful)
        }
        return {cell: value for cell, value in parsed.items() if value is not None}


def decimal_question(file: str, row: int, cell: str) -> Question:
    small, large = sorted(parse_number(cell, mark) or 0 for mark in ".,")
    message = _(
        "{file}, row {row}: {value} may be {large} or about {small}. Choose the decimal mark.",
        file=file,
        row=row,
        value=quoted(cell),
        large=round(large),
        small=round(small),
    )
    return Question(message, "decimal", "point|comma")
