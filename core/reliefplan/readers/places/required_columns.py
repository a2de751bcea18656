"""The columns that a list cannot do without, and the questions that ask for them."""

import numpy as np

from reliefplan.language import _, listing, number
from reliefplan.readers.cells import text_of
from reliefplan.readers.findings import Question, as_argument, quoted
from reliefplan.readers.options import VILLAGES, ReadOptions
from reliefplan.readers.places.headings import HeadedSheet
from reliefplan.readers.places.layout import ROLE_NAMES, Layout
from reliefplan.readers.places.people_column import counts_beside_households, may_count_people
from reliefplan.readers.vocabulary.heading_roles import COORDINATE_ROLES

_MOST_COLUMNS_SHOWN = 20
_SAMPLES = 3


class NoPeople(Question):
    """Nothing in the list seems to count people, so it may be a list of sites."""


def check_columns(
    layout: Layout, options: ReadOptions, needs_positions: bool, *, with_people: bool = True
) -> None:
    """Raises a Question for the first thing that is missing."""
    if layout.columns.get("latitude", -1) == layout.columns.get("longitude"):
        raise _column_question(layout, "longitude")
    for role in sorted(layout.undecided, key=lambda role: role != "population"):
        if role != "households" or "population" not in layout.columns:
            raise _column_question(layout, role)
    if layout.kind is VILLAGES and with_people and "population" not in layout.columns:
        if "households" not in layout.columns:
            raise _column_question(layout, "population")
        if options.household_size is None:
            raise _households_question(layout)
    if needs_positions and not layout.has_positions:
        raise _column_question(layout, "longitude" if "latitude" in layout.columns else "latitude")


def _households_question(layout: Layout) -> Question:
    table, counts = layout.table, counts_beside_households(layout)
    details = [_described(table, each) for each in (*layout.columns_of("households"), *counts)]
    if not counts:
        message = _("{file} counts households, not people. Give the size of a household.")
        return Question(message.format(file=layout.file), "household_size", "6", details)
    message = _(
        "{file} counts households, and {columns} may count their people. Choose the column of "
        "people, or give the size of a household.",
        file=layout.file,
        columns=layout.listed(counts),
    )
    largest = max(counts, key=lambda column: np.nansum(table.figures(column)))
    example = as_argument(f"population={table.headings[largest]}")
    return Question(message, "columns", example, details, "household_size")


def _column_question(layout: Layout, role: str) -> Question:
    table, candidates = layout.table, layout.undecided.get(role, [])
    example, is_count = f"{role}=HEADING", role in ("population", "households")
    if not table.head:
        message = _(
            "No row of headings was found in {file}. Add one, or choose the column for {role} by "
            "its letter."
        )
        candidates, example = list(range(len(table.titles))), f"{role}=LETTER"
    elif len(candidates) > 1 and is_count:
        message = _(
            "{file} has several columns for {role}: {columns}. Choose one, or several to add up."
        )
    elif len(candidates) > 1:
        message = _("{file} has several columns for {role}: {columns}. Choose one.")
    elif candidates:
        message = _(
            "In {file}, {columns} may not be the number of people. Choose it if it is, or choose "
            "another column."
        )
    elif role == "population":
        message = _(
            "{file} has no known column of people. Choose one, or several to add up. The columns "
            "are {columns}."
        )
    else:
        message = _("{file} has no known column for {role}. Choose one. The columns are {columns}.")
    text = message.format(
        file=layout.file,
        role=quoted(_(ROLE_NAMES[role])),
        columns=layout.listed(candidates or None),
    )
    if role in COORDINATE_ROLES and role not in layout.undecided:
        text += " " + _("Without positions, add a table of distances.")
    if role == "population" and len(candidates) < 2 and table.head:
        candidates = list(dict.fromkeys([*candidates, *may_count_people(layout)]))
    details = [
        _described(table, column, summed=is_count and bool(table.head))
        for column in candidates[:_MOST_COLUMNS_SHOWN]
    ]
    lacks_people = role == "population" and role not in layout.undecided and bool(table.head)
    return (NoPeople if lacks_people else Question)(
        text, layout.kind.columns_option, example, details
    )


def _described(table: HeadedSheet, column: int, *, summed: bool = True) -> str:
    values = {
        "heading": quoted(table.headings[column]),
        "samples": listing(quoted(text_of(cell)) for cell in table.sample(column)[:_SAMPLES]),
    }
    if not values["samples"]:
        return _("{heading} is empty.", **values)
    if not summed:
        return _("{heading} begins with {samples}.", **values)
    total = number(float(np.nansum(table.figures(column))))
    return _("{heading} adds up to {sum}, and begins with {samples}.", sum=total, **values)
