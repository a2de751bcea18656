"""Rows inside a list that are not places: totals and notes."""

import re

from reliefplan.language import _, number
from reliefplan.readers.cells import Row, cell_at, has_no_value, plain_words, text_of
from reliefplan.readers.findings import Finding, quoted
from reliefplan.readers.options import SITES
from reliefplan.readers.places.column_roles import Layout
from reliefplan.readers.places.positions import Pair
from reliefplan.readers.values.numbers import NumberColumn, other_mark

_TOTAL = r"((grand|sub|sous) ?)?(totale?s?|totaux|sum|somme|ensemble)( generale?)?"
_IS_TOTAL, _NAMES_A_TOTAL = re.compile(_TOTAL), re.compile(rf"{_TOTAL} .*|.* {_TOTAL}")
_MAY_BE_TOTAL = re.compile("tota|sum|somme|ensemble", re.IGNORECASE)
_NOTE = re.compile(r"[*#(].*|.*:.*|(source|note|nb)s?\b.*|(\S+\s+){4}.*", re.IGNORECASE | re.DOTALL)
_LABELS_SEARCHED = 12


def find_asides(layout: Layout, pairs: list[Pair]) -> dict[int, Finding]:
    """Return the numbers of the rows to leave out, each with the warning that says so."""
    table, columns = layout.table, layout.columns
    size_cells = table.column(columns.get(layout.kind.size_role, columns.get("households")))
    numbers = NumberColumn.of(size_cells)
    sizes = numbers.values(numbers.mark or other_mark(numbers.doubtful_mark or ","))
    asides: dict[int, Finding] = {}
    whole = part = 0.0
    for (row_number, row), pair, cell in zip(table.body.items(), pairs, size_cells, strict=True):
        where = {"file": layout.file, "row": row_number}
        size = sizes.get(cell)
        adds_up = bool(size) and any(abs((size or 0) - each) < 0.5 for each in (whole, part))
        located = not all(map(has_no_value, pair))
        if _is_total(layout, row, adds_up, located):
            text = _("{file}, row {row} is a total, and was skipped.", **where)
            if size is not None and whole and not adds_up:
                text += " " + _(
                    "It says {stated}, but the rows above it add up to {sum}.",
                    stated=number(size),
                    sum=number(whole),
                )
            asides[row_number], part = Finding(text), 0
        elif not located and size is None and (note := _note(layout, row)):
            message = _("{file}, row {row} is a note, and was skipped: {note}", note=note, **where)
            asides[row_number] = Finding(message)
        else:
            whole, part = whole + (size or 0), part + (size or 0)
    return asides


def _is_total(layout: Layout, row: Row, adds_up: bool, located: bool) -> bool:
    own = [cell_at(row, layout.columns.get(role)) for role in ("id", "name")]
    # A total's coordinates may be summed or averaged, but a filling station is called Total too.
    if located and layout.kind is SITES and not adds_up:
        return False
    cells = [*own, *(row[:_LABELS_SEARCHED] if adds_up or not located else [])]
    labels = [plain_words(text_of(cell)[:100]) for cell in cells if _MAY_BE_TOTAL.search(str(cell))]
    if any(map(_IS_TOTAL.fullmatch, labels)):
        return True
    if any(map(_NAMES_A_TOTAL.fullmatch, labels)):
        lacks_its_id = "id" in layout.columns and own[0] == ""
        return (adds_up and layout.kind is not SITES) if located else (adds_up or lacks_its_id)
    is_labelled_list = bool(layout.columns.keys() & {"id", "name"})
    return adds_up and not located and is_labelled_list and own == ["", ""]


def _note(layout: Layout, row: Row) -> str:
    """Return a row's text if it is a remark, and not a place whose figures are missing."""
    cells = [text_of(cell) for cell in row if cell != ""]
    outside_the_list = all(cell_at(row, index) == "" for index in layout.columns.values())
    is_remark = len(cells) <= 2 and _NOTE.fullmatch(cells[0][:200])
    return quoted(" ".join(cells)) if is_remark or (outside_the_list and len(cells) == 1) else ""
