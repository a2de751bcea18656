"""A table of raw values with their formats, for pages, terminals and spreadsheets alike."""

import math
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from html import escape
from typing import Any, Literal, NamedTuple

from reliefplan.language import amount, number, percent

Kind = Literal["text", "count", "amount", "share", "km", "precise", "figure"]
"""A "figure" is text that is already formatted, and lines up like a number."""


class Column(NamedTuple):
    heading: str
    kind: Kind = "text"
    scale: float = 1
    """A table multiplies the column's numbers by this, as from plain units to tonnes."""


@dataclass(frozen=True)
class Table:
    columns: Sequence[Column]
    rows: Sequence[Sequence[Any]]
    """None and NaN are empty cells."""

    def __post_init__(self) -> None:
        if any(column.scale != 1 for column in self.columns):
            rows = [list(map(_scaled, row, self.columns)) for row in self.rows]
            object.__setattr__(self, "rows", rows)
            object.__setattr__(self, "columns", [Column(*each[:2]) for each in self.columns])

    def without(self, headings: Collection[str]) -> "Table":
        kept = [at for at, heading in enumerate(self.headings) if heading not in headings]
        rows = [[row[at] for at in kept] for row in self.rows]
        return Table([self.columns[at] for at in kept], rows)

    @property
    def headings(self) -> list[str]:
        return [column.heading for column in self.columns]

    def formatted_rows(self) -> list[list[str]]:
        return [
            [_format(value, column.kind) for value, column in zip(row, self.columns, strict=True)]
            for row in self.rows
        ]

    def head(self, count: int) -> "Table":
        return Table(self.columns, self.rows[:count])

    def html(self) -> str:
        def line(tag: str, cells: Iterable[str]) -> str:
            return "<tr>{}</tr>".format(
                "".join(
                    f'<{tag} class="{"text" if column.kind == "text" else "number"}">'
                    f"<bdi>{escape(cell)}</bdi></{tag}>"
                    for cell, column in zip(cells, self.columns, strict=True)
                )
            )

        body = "".join(line("td", row) for row in self.formatted_rows())
        return f"<table><thead>{line('th', self.headings)}</thead><tbody>{body}</tbody></table>"


def is_empty(value: Any) -> bool:
    return value is None or (isinstance(value, float) and math.isnan(value))


def _scaled(value: Any, column: Column) -> Any:
    is_number = value is not None and not isinstance(value, str)
    return value * column.scale if is_number and column.scale != 1 else value


def _format(value: Any, kind: Kind) -> str:
    if is_empty(value):
        return "–"
    if isinstance(value, str):
        return value
    if kind == "share":
        return percent(value)
    if kind == "amount":
        return amount(value)
    return number(value, {"count": 0, "km": 1}.get(kind, 6))
