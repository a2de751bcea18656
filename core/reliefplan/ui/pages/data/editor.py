"""A list edited in place. Cells are text, so they take whatever a file may hold."""

from typing import Any

import pandas as pd
import streamlit as st

from reliefplan.language import _, current_language, separators
from reliefplan.readers.cells import Cell, Row, text_of, trimmed
from reliefplan.readers.places.layout import ROLE_NAMES
from reliefplan.readers.source import TypedTable
from reliefplan.ui.elements import text, widgets
from reliefplan.ui.pages.data.draft import Draft
from reliefplan.ui.pages.data.typed_tables import cell_of

_ROW = "row number"


def show(draft: Draft, slot: str, height: int) -> None:
    key = f"editor-{slot}-{draft.edition}-{current_language()}"
    # The widget reports all changes since it appeared, and loses its place if its data changes.
    # So its table stays the same for as long as it lives.
    starts = st.session_state.setdefault("editor-starts", {})
    if key not in st.session_state or slot not in starts:
        starts[slot] = draft.editable(slot)
    start: TypedTable | None = starts[slot]
    if start is None:
        return
    fields = tuple(map(str, start.rows[0]))
    frame = _frame(start, fields)
    title = _("Villages") if slot == "villages" else _("Candidate sites")
    st.subheader(title, anchor=False)
    if slot == "villages":  # the sites' table comes below it, and works the same
        text.note(
            _(
                "Type in a cell to change it, or in the last row to add a place. "
                "Tick a row’s left edge and press Delete to remove it."
            )
        )
    st.data_editor(
        frame,
        key=key,
        on_change=widgets.passing_value(key, lambda edits: draft.edit(slot, edited(start, edits))),
        num_rows="dynamic",
        hide_index=True,
        height=min(height, 35 * (len(frame) + 2) + 3),
        placeholder="",
        column_config={
            _ROW: st.column_config.NumberColumn(_("Row"), disabled=True, width=50),
            **{field: _column(field) for field in fields},
        },
        alt=title,
    )
    if slot in draft.edits:
        st.button(_("Undo my edits"), key=f"undo-{slot}", on_click=draft.undo_edits, args=[slot])


def _column(field: str) -> Any:
    if field not in ROLE_NAMES:  # a district
        return st.column_config.TextColumn(field)
    label = _(ROLE_NAMES[field])
    if field == "candidate":
        return st.column_config.CheckboxColumn(label, default=True)
    return st.column_config.TextColumn(
        label, alignment=None if field in ("id", "name") else "right"
    )


def _frame(table: TypedTable, fields: tuple[str, ...]) -> pd.DataFrame:
    mark = separators()[0]

    def shown(field: str, cell: Cell) -> str | bool:
        if field == "candidate":
            return cell == "yes"
        return text_of(round(cell, 6)).replace(".", mark) if isinstance(cell, float) else cell

    rows = [[number, *map(shown, fields, table.rows[number])] for number in _numbers(table)]
    frame = pd.DataFrame(rows, columns=[_ROW, *fields])
    return frame.astype({field: bool if field == "candidate" else "str" for field in fields})


def _numbers(table: TypedTable) -> list[int]:
    return [number for number, row in enumerate(table.rows) if number and row]


def edited(start: TypedTable, changes: Any) -> TypedTable:
    """Apply a data editor's changes. Cells that were not touched keep their exact values."""
    fields, rows, numbers = start.rows[0], list(start.rows), _numbers(start)

    def changed(row: Row, cells: dict[str, object]) -> Row:
        new = [cell_of(cells.get(str(field), old)) for field, old in zip(fields, row, strict=True)]
        new = [trimmed(cell) if isinstance(cell, str) else cell for cell in new]
        is_empty = all(cell == "" for f, cell in zip(fields, new, strict=True) if f != "candidate")
        return [] if is_empty else new

    for position, cells in changes["edited_rows"].items():
        rows[numbers[int(position)]] = changed(rows[numbers[int(position)]], cells)
    for position in changes["deleted_rows"]:
        rows[numbers[position]] = []
    rows += [
        changed([""] * len(fields), {"candidate": True} | cells) for cells in changes["added_rows"]
    ]
    return TypedTable(start.name, rows=rows)
