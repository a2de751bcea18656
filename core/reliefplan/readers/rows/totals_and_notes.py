"""Rows inside a list that are not places: totals and notes."""

import bisect
import itertools
import re

import numpy as np

from reliefplan.language import _, number
from reliefplan.readers.cells import Cell, Row, cell_at, has_no_value, plain_words, text_of
from reliefplan.readers.findings import Finding, quoted
from reliefplan.readers.options import SITES
from reliefplan.readers.places.districts import district_columns
from reliefplan.readers.places.headings import HeadedSheet
from reliefplan.readers.places.layout import Layout
from reliefplan.readers.places.positions import Pair
from reliefplan.readers.vocabulary import may_mention, mentions, says
from reliefplan.readers.vocabulary.heading_roles import ANY_DISTRICT

_NAMES_A_TOTAL = "<sum>( .*)?|.* <sum>"
_NOTE = re.compile(r"[*#(].*|.*:.*|(\S+\s+){4}.*", re.DOTALL)
_LABELS_SEARCHED = 12


def find_asides(layout: Layout, pairs: list[Pair]) -> dict[int, Finding]:
    """Return the numbers of the rows to leave out, each with the warning that says so."""
    table = layout.table
    columns = layout.columns_of(layout.kind.size_role) or layout.columns_of("households")
    figures = np.array([table.figures(column) for column in columns]).reshape(-1, len(table.body))
    sizes = np.where(np.isnan(figures).all(axis=0), np.nan, np.nansum(figures, axis=0)).tolist()
    located = [not all(map(has_no_value, pair)) for pair in pairs]
    parts = _rows_counted_already(layout, sizes, located)
    sizes = [np.nan if index in parts else size for index, size in enumerate(sizes)]
    leading = _totals_above_their_rows(layout, sizes, located)
    asides: dict[int, Finding] = {}
    whole = part = 0.0
    for index, (row_number, row) in enumerate(table.body.items()):
        where = {"file": layout.file, "row": row_number}
        size = None if np.isnan(sizes[index]) else sizes[index]
        adds_up = bool(size) and any(abs((size or 0) - each) < 0.5 for each in (whole, part))
        adds_up |= index in leading
        # A place may be called Soma, which is "sum" in Portuguese.
        is_too_small = not adds_up and size is not None and size < part / 2
        is_a_place = is_too_small and (located[index] or all(_own_labels(layout, row)))
        if index in parts:
            label = next(
                (text_of(cell) for cell in (*_own_labels(layout, row)[::-1], *row) if cell), ""
            )
            message = _("{file}, row {row} is counted in other rows too, and was skipped: {label}")
            asides[row_number] = Finding(message.format(label=quoted(label), **where))
        elif index in leading or (
            not is_a_place and _is_total(layout, row, adds_up, located[index])
        ):
            text = _("{file}, row {row} is a total, and was skipped.", **where)
            if size is not None and whole and not adds_up and not leading and not layout.where:
                text += " " + _(
                    "It says {stated}, but the rows above it add up to {sum}.",
                    stated=number(size),
                    sum=number(whole),
                )
            asides[row_number], part = Finding(text), 0
        elif not located[index] and size is None and (note := _note(layout, row)):
            message = _("{file}, row {row} is a note, and was skipped: {note}", note=note, **where)
            asides[row_number] = Finding(message)
        else:
            whole, part = whole + (size or 0), part + (size or 0)
    return asides


def _own_labels(layout: Layout, row: Row) -> list[Cell]:
    return [cell_at(row, layout.columns.get(role)) for role in ("id", "name")]


def _says(template: str, cells: list[Cell]) -> bool:
    """`template` is some way of naming a total."""
    texts = (cell[:100] for cell in cells if isinstance(cell, str))
    return any(may_mention("<sum>", text) and says(template, text) for text in texts)


def labelled_totals(layout: Layout, table: HeadedSheet) -> set[int]:
    """Return the rows that call themselves a total and have no position: a quick first look."""
    axis = layout.columns.get("position", layout.columns.get("latitude"))
    return {
        row_number
        for row_number, row in table.body.items()
        if cell_at(row, axis) == "" and _says(_NAMES_A_TOTAL, row[:_LABELS_SEARCHED])
    }


def _rows_counted_already(layout: Layout, sizes: list[float], located: list[bool]) -> set[int]:
    """Return the indices of rows such as "of which women", which repeat some of the people.

    Either they say so, or they have no position and a total is complete without them.
    """
    if layout.kind is SITES or layout.table.sheet.is_typed:
        return set()
    rows = list(layout.table.body.values())
    parts = {
        index
        for index, row in enumerate(rows)
        for cell in (_own_labels(layout, row) if located[index] else row[:_LABELS_SEARCHED])
        if isinstance(cell, str) and may_mention("<of_which>", cell) and says("<of_which> .+", cell)
    }
    unlocated = [i for i in range(len(rows)) if not located[i] and sizes[i] > 0 and i not in parts]
    counted = (
        size if located[i] and size > 0 and i not in parts else 0 for i, size in enumerate(sizes)
    )
    before = [0, *itertools.accumulate(counted)]
    totals = [i for i in unlocated if _says(_NAMES_A_TOTAL, rows[i][:_LABELS_SEARCHED])]
    others = sorted(set(unlocated) - set(totals))

    def is_the_sum(index: int, start: int, end: int) -> bool:
        return abs(sizes[index] - (before[end] - before[start])) < 0.5

    whole = [i for i in totals or unlocated[:1] if is_the_sum(i, 0, len(rows))]
    if whole and (totals or sum(located) > 3):
        # Subtotals are named as such, later.
        edges = [0, *unlocated, len(rows)]
        around = zip(edges, unlocated, edges[2:], strict=False)
        sums = {i for start, i, end in around if is_the_sum(i, start, i) or is_the_sum(i, i, end)}
        return parts | (set(others) - set(whole) - sums)
    edges = [0, *totals, len(rows)]
    for start, index, end in zip(edges, totals, edges[2:], strict=False):
        for first, last in (start, index), (index, end):
            if is_the_sum(index, first, last):
                parts.update(
                    others[bisect.bisect_left(others, first) : bisect.bisect(others, last)]
                )
    return parts


def _totals_above_their_rows(layout: Layout, sizes: list[float], located: list[bool]) -> set[int]:
    """Return the indices of the rows that are the sum of those below, up to the next such row."""
    rows = list(layout.table.body.values())
    is_labelled_list = bool(layout.columns.keys() & {"id", "name"})
    called_total = {
        index
        for index, row in enumerate(rows)
        if _says(
            _NAMES_A_TOTAL, _own_labels(layout, row) if located[index] else row[:_LABELS_SEARCHED]
        )
        and not (located[index] and layout.kind is SITES)
    }
    unlocated = {i for i in range(len(rows)) if not located[i]} if any(located) else set()
    districts = district_columns(layout)

    def has_a_district_for_a_name(index: int) -> bool:
        name = text_of(_own_labels(layout, rows[index])[1])
        own = {plain_words(text_of(cell_at(rows[index], column))) for column in districts}
        return is_labelled_list and (
            _own_labels(layout, rows[index]) == ["", ""]
            or mentions(ANY_DISTRICT, name)
            or plain_words(name) in own - {""}
        )

    def adding_up(heads: set[int]) -> set[int]:
        counted = [0 if i in heads or np.isnan(size) else size for i, size in enumerate(sizes)]
        before = [0, *itertools.accumulate(counted)]
        ends = sorted({*heads, len(rows)})
        sums, found = [before[end] for end in ends], set()
        for index in heads:
            wanted = before[index] + sizes[index]
            at = bisect.bisect_left(sums, wanted - 0.5) if sizes[index] > 0 else len(ends)
            if at < len(ends) and sums[at] < wanted + 0.5:
                found.add(index)
        return found

    # Under any name, if the list starts with one and every row without a position is one.
    counted_heads = {i for i in unlocated | called_total if not np.isnan(sizes[i])}
    if (
        0 in counted_heads
        and len(rows) > 2 * len(counted_heads)
        and adding_up(counted_heads) == counted_heads
    ):
        return counted_heads
    return adding_up(called_total | set(filter(has_a_district_for_a_name, unlocated)))


def _is_total(layout: Layout, row: Row, adds_up: bool, located: bool) -> bool:
    own = _own_labels(layout, row)
    # A total's coordinates may be summed or averaged, but a filling station is called Total too.
    if located and layout.kind is SITES and not adds_up:
        return False
    labels = [*own, *(row[:_LABELS_SEARCHED] if adds_up or not located else [])]
    if _says("<sum>", labels):
        return True
    if _says(_NAMES_A_TOTAL, labels):
        lacks_its_id = "id" in layout.columns and own[0] == ""
        of_a_district = _says(f"<sum> (<filler> ){{0,4}}{ANY_DISTRICT}.*", labels)
        if located:
            return adds_up and layout.kind is not SITES
        return adds_up or lacks_its_id or of_a_district
    is_labelled_list = bool(layout.columns.keys() & {"id", "name"})
    return adds_up and not located and is_labelled_list and own == ["", ""]


def _note(layout: Layout, row: Row) -> str:
    """Return a row's text if it is a remark, and not a place whose figures are missing."""
    cells = [text_of(cell) for cell in row if cell != ""]
    outside_the_list = all(cell_at(row, index) == "" for index in layout.columns.values())
    is_remark = len(cells) <= 2 and (
        _NOTE.fullmatch(cells[0][:200]) or says("<note>( .*)?", cells[0])
    )
    return quoted(" ".join(cells)) if is_remark or (outside_the_list and len(cells) == 1) else ""
