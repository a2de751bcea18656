"""Keeping only the rows of one district, status or round."""

import re
from dataclasses import replace

from reliefplan.language import _
from reliefplan.readers.cells import Cell, cell_at, text_of
from reliefplan.readers.findings import Question, quoted
from reliefplan.readers.options import Choices
from reliefplan.readers.places.headings import HeadedSheet
from reliefplan.readers.places.layout import Layout
from reliefplan.readers.rows.row_counts import choice_question, value_key

_DATE = re.compile(r"\d{4}-\d\d-\d\d")


def narrowed(table: HeadedSheet, where: dict[int, list[str]]) -> HeadedSheet:
    """Values of one column add up, and different columns narrow."""
    if not where:
        return table
    body = table.body
    for column, wanted in where.items():
        cells = set(table.column(column))
        kept = {cell for value in wanted for cell in matching(cells, value)}
        body = {number: row for number, row in body.items() if cell_at(row, column) in kept}
    return replace(table, chosen=body)


def matching(cells: set[Cell], wanted: str) -> set[Cell]:
    """Return the cells that are this value, whatever their case, accents and spacing."""
    key = value_key(wanted)
    if re.fullmatch(r"\d{4}(-\d\d)?", wanted):  # a year or a month of dates
        dated = {c for c in cells if _DATE.match(text_of(c)) and text_of(c).startswith(wanted)}
        if dated:
            return dated
    return {cell for cell in cells if value_key(cell) == key}


def unmet_condition(layout: Layout, where: Choices) -> Question | None:
    """Return the question about a column or a value that the list does not have."""
    table = layout.whole
    for heading, values in where.items():
        if values != [] and table.find(heading) is None:
            return Question(
                layout.missing_column(heading), layout.kind.where_option, "COLUMN=VALUE"
            )
    for column, wanted in layout.where.items():
        cells = set(table.column(column))
        for value in wanted:
            if not matching(cells, value):
                message = _(
                    "No row of {file} has {value} under {heading}. Choose one of its values.",
                    file=layout.file,
                    value=quoted(value),
                    heading=quoted(table.headings[column]),
                )
                return choice_question(message, layout, table, column, like=value)
    if layout.where and layout.table is table:
        message = _("No row of {file} has all the chosen values. Choose fewer.", file=layout.file)
        return Question(message, layout.kind.where_option, "COLUMN=VALUE")
    return None
