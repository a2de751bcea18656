"""A table of raw values with their formats, for pages, terminals and spreadsheets alike."""

import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from html import escape
from typing import Any, Literal, NamedTuple

from reliefplan.language import amount, number, percent

Kind = Literal["text", "count", "amount", "tonnes", "share", "km", "precise", "figure", "blank"]
"""A "figure" is text that is already formatted, and lines up like a number. A "blank" column is
for filling in by hand."""

_STYLES = {"text": "text", "blank": "blank"}
_NOTHING = "–"


class Column(NamedTuple):
    heading: str
    kind: Kind = "text"
    scale: float = 1
    """A table multiplies the column's numbers by this, as from plain units to tonnes."""
    hidden_if: Literal["empty", "repeated", "constant"] = "empty"
    """When screens and printed pages leave the column out: if it is empty, or also if it repeats
    another column, or also if all its cells are the same."""


@dataclass(frozen=True)
class Table:
    columns: Sequence[Column]
    rows: Sequence[Sequence[Any]]
    """None and NaN are empty cells."""
    total: Sequence[Any] | None = None
    """A last row for readers. Spreadsheets leave it out, so that their columns add up."""

    def __post_init__(self) -> None:
        if any(column.scale != 1 for column in self.columns):
            rows = [list(map(_scaled, row, self.columns)) for row in self.rows]
            object.__setattr__(self, "rows", rows)
            if self.total is not None:
                object.__setattr__(self, "total", list(map(_scaled, self.total, self.columns)))
            object.__setattr__(self, "columns", [each._replace(scale=1) for each in self.columns])

    @classmethod
    def of_columns(
        cls, columns: Mapping[Column, Iterable[Any]], total: Mapping[Column, Any] | None = None
    ) -> "Table":
        """A total is left out if there is only one row."""
        rows = list(zip(*columns.values(), strict=True))
        last = [total.get(each, "") for each in columns] if total and len(rows) > 1 else None
        return cls(list(columns), rows, last)

    def without(self, headings: Collection[str]) -> "Table":
        return self.only([at for at, each in enumerate(self.headings) if each not in headings])

    def only(self, kept: Sequence[int]) -> "Table":
        rows = [[row[at] for at in kept] for row in self.rows]
        total = None if self.total is None else [self.total[at] for at in kept]
        return Table([self.columns[at] for at in kept], rows, total)

    def for_reading(self) -> "Table":
        """Return the cells as text, without the columns that would tell a reader nothing."""
        shown = Table(self.columns, self.formatted_rows(), self.total)
        cells = list(zip(*shown.rows, strict=True))
        kept = list(range(len(self.columns)))
        for at in reversed(range(len(cells))):
            column, values = self.columns[at], set(cells[at])
            is_repeated = any(cells[at] == cells[other] for other in kept if other != at)
            is_constant = len(values) == 1 and (len(self.rows) > 1 or values == {"0"})
            if (
                (values <= {"", _NOTHING} and column.kind != "blank")
                or (is_repeated and column.hidden_if != "empty")
                or (is_constant and column.hidden_if == "constant")
            ):
                kept.remove(at)
        total = None if self.total is None else self._formatted(self.total)
        return replace(shown, total=total).only(kept)

    @property
    def headings(self) -> list[str]:
        return [column.heading for column in self.columns]

    def formatted_rows(self) -> list[list[str]]:
        return [self._formatted(row) for row in self.rows]

    def _formatted(self, row: Sequence[Any]) -> list[str]:
        return [_format(value, each.kind) for value, each in zip(row, self.columns, strict=True)]

    def head(self, count: int) -> "Table":
        """Return the first rows. The total stays only if they are all there."""
        return self if len(self.rows) <= count else Table(self.columns, self.rows[:count])

    def html(self, title: str = "") -> str:
        """A title is part of the head, which a printer repeats on each page."""
        shown = self.for_reading()

        def line(tag: str, cells: Iterable[str]) -> str:
            return "<tr>{}</tr>".format(
                "".join(
                    f'<{tag} class="{_STYLES.get(column.kind, "number")}">'
                    f"<bdi>{escape(cell)}</bdi></{tag}>"
                    for cell, column in zip(cells, shown.columns, strict=True)
                )
            )

        head, body = line("th", shown.headings), "".join(line("td", row) for row in shown.rows)
        if title:
            cell = f'<th class="title" colspan="{len(shown.columns)}">{escape(title)}</th>'
            head = f"<tr>{cell}</tr>{head}"
        if shown.total is not None:
            body += line("td", shown.total).replace("bdi>", "b>")
        return f"<table><thead>{head}</thead><tbody>{body}</tbody></table>"


def is_empty(value: Any) -> bool:
    return value is None or (isinstance(value, float) and math.isnan(value))


def _scaled(value: Any, column: Column) -> Any:
    is_number = value is not None and not isinstance(value, str)
    return value * column.scale if is_number and column.scale != 1 else value


def _format(value: Any, kind: Kind) -> str:
    if is_empty(value):
        return "" if kind == "blank" else _NOTHING
    if isinstance(value, str):
        return value
    if kind == "share":
        return percent(value)
    if kind == "amount" or (kind == "tonnes" and value >= 1000):
        return amount(value)
    return number(value, {"count": 0, "km": 1, "tonnes": 2}.get(kind, 6))
