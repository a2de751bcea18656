"""A table of raw values with their formats, for pages, terminals and spreadsheets alike."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from html import escape
from typing import Any, Literal, NamedTuple

from reliefplan.language import amount, number, percent

Kind = Literal["text", "count", "amount", "share", "km", "precise", "figure"]
"""A "figure" is text that is already formatted, and lines up like a number."""


class Column(NamedTuple):
    heading: str
    kind: Kind = "text"


@dataclass(frozen=True)
class Table:
    columns: Sequence[Column]
    rows: Sequence[Sequence[Any]]
    """None and NaN are empty cells."""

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
