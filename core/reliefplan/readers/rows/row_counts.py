"""The columns that rows can be chosen by, and how many rows and people each value has."""

import difflib
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from reliefplan.language import _, listing, ngettext, number
from reliefplan.model.values import Floats
from reliefplan.readers.cells import Cell, plain_words, text_of
from reliefplan.readers.findings import Finding, Question, as_argument, flag_of, people_text, quoted
from reliefplan.readers.places.districts import district_columns
from reliefplan.readers.places.headings import HeadedSheet
from reliefplan.readers.places.layout import Layout
from reliefplan.readers.rows.totals_and_notes import labelled_totals
from reliefplan.readers.source import MOST_SITES
from reliefplan.readers.vocabulary import mentions

_TIME_OF_DAY = re.compile(r"(?<=^\d{4}-\d\d-\d\d)[T ]\d\d:\d\d.*")
_MOST_VALUES_SHOWN = 12
_MOST_KINDS = 60


class Tally(NamedTuple):
    value: str
    rows: int
    people: float | None
    """None if the list has no column of people."""

    @property
    def size(self) -> str:
        rows = ngettext("{count} row", "{count} rows", self.rows)
        return rows if self.people is None else f"{rows}, {people_text(self.people)}"

    @property
    def label(self) -> str:
        value = self.value or _("(empty)")
        return f"{value} ({self.size})"


def value_of(cell: Cell) -> str:
    """Return a cell as it is chosen by. A moment counts as its day."""
    return _TIME_OF_DAY.sub("", " ".join(text_of(cell).split()))


def value_key(cell: Cell) -> str:
    """Return what the spellings of a value share, whatever their case, accents and spacing."""
    value = value_of(cell)
    # In a code such as 1.10 or -1, the signs matter.
    return plain_words(value) if re.search(r"[^\W\d_]", value) else value.removesuffix(".0")


def _people(layout: Layout, table: HeadedSheet) -> Floats | None:
    columns = layout.columns_of("population")
    return np.nansum([table.figures(column) for column in columns], axis=0) if columns else None


def tallies(layout: Layout, table: HeadedSheet, column: int) -> list[Tally]:
    """Return each value of a column in order, with its rows and people. Totals do not count."""
    people, totals = _people(layout, table), labelled_totals(layout, table)
    sizes = [0.0] * len(table.body) if people is None else people.tolist()
    rows, sums = Counter[Cell](), dict[Cell, float]()
    for row, cell, size in zip(table.body, table.column(column), sizes, strict=True):
        if row not in totals:
            rows[cell] += 1
            sums[cell] = sums.get(cell, 0) + size
    spellings: dict[str, list[Cell]] = {}
    for cell, _count in rows.most_common():
        spellings.setdefault(value_key(cell), []).append(cell)
    return [
        Tally(
            value_of(cells[0]),
            sum(rows[cell] for cell in cells),
            None if people is None else sum(sums[cell] for cell in cells),
        )
        for _key, cells in sorted(spellings.items(), key=lambda each: _in_order(each[0]))
    ]


def _in_order(text: str) -> str:
    return re.sub(r"\d+", lambda digits: digits[0].zfill(12), text)


def suggested_columns(layout: Layout) -> list[int]:
    """Return the columns of districts, rounds and statuses that tell some rows from others."""
    table = layout.whole
    districts = [each for each in district_columns(layout) if len(set(table.column(each))) > 1]
    others = [
        column
        for column in layout.spare_columns
        if column not in districts
        and mentions(
            "<round>|<review>|<status>|<kind>|<level>|<group>$|^sheet$", table.questions[column]
        )
        and "population" not in table.ranks[column]
        and 1 < len(set(table.column(column))) <= _MOST_KINDS
    ]
    return [*districts, *others]


def choice_question(
    text: str,
    layout: Layout,
    table: HeadedSheet,
    column: int,
    like: str | None = None,
    suggested: Sequence[str] = (),
) -> Question:
    """Return a question that lists a column's values: those most `like` one, or else the last.

    Its example chooses the `suggested` values, or else the last.
    """
    values = tallies(layout, table, column)
    if like is not None:
        values.sort(key=lambda each: difflib.SequenceMatcher(None, each.value, like).ratio())
    shown = values[::-1][:_MOST_VALUES_SHOWN] if like else values[-_MOST_VALUES_SHOWN:]
    details = [each.label for each in shown]
    if more := len(values) - len(shown):
        details.append(_("{count} more", count=number(more)))
    fitting = [each.value for each in values if each.rows <= layout.kind.most and each.value]
    example = where_example(table, column, suggested or fitting[-1:] or ["VALUE"], layout)
    return Question(text, layout.kind.where_option, example, details, column=column)


def where_example(table: HeadedSheet, column: int, values: Iterable[str], layout: Layout) -> str:
    flag = f" {flag_of(layout.kind.where_option)} "
    return flag.join(as_argument(f"{table.headings[column]}={value}") for value in values)


def too_many_places(layout: Layout) -> Question:
    """Return the question that asks for a part of a list that is too long to plan at once."""
    table = layout.table
    text = _(
        "{file} has {count} rows to plan for, and the limit is {most}. Choose the rows of one "
        "district.",
        file=layout.file,
        count=number(len(table.body)),
        most=number(layout.kind.most),
    )
    columns = [each for each in suggested_columns(layout) if len(set(table.column(each))) > 1]
    if not columns:
        return Question(text, layout.kind.where_option, "COLUMN=VALUE")
    text += " " + _("They can be chosen by {columns}.", columns=layout.listed(columns))
    largest = {column: max(Counter(table.column(column)).values()) for column in columns}
    # Every village is a candidate site unless told otherwise, and fewer of those can be solved.
    small_enough = [column for column in columns if largest[column] <= MOST_SITES]
    return choice_question(
        text, layout, table, (small_enough or [min(columns, key=largest.__getitem__)])[0]
    )


def choice_account(layout: Layout) -> str:
    """Say which rows were chosen. The others are no loss, so this is no warning."""
    conditions = [
        f"{quoted(layout.table.headings[column])} = " + " / ".join(map(quoted, values))
        for column, values in layout.where.items()
    ]
    return _(
        "{file}: {count} of its {all} rows were chosen, by {conditions}.",
        file=layout.file,
        count=number(len(layout.table.body)),
        all=number(len(layout.whole.body)),
        conditions=listing(conditions),
    )


def unplaced_rows(layout: Layout) -> list[Finding]:
    """Warn of rows that name no district, since they may be in the chosen one."""
    findings = []
    for column in sorted(layout.where.keys() & set(district_columns(layout))):
        blank = [each for each in tallies(layout, layout.whole, column) if not each.value]
        if blank and "" not in layout.where[column]:
            message = _(
                "In {file}, {heading} is empty on some rows, so they were not chosen: {size}.",
                file=layout.file,
                heading=quoted(layout.whole.headings[column]),
                size=blank[0].size,
            )
            findings.append(Finding(message))
    return findings
