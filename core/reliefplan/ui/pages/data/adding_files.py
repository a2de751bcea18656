"""The offer to add a table of people, a grid or a boundary to the list that was there before it.

Such a file may as well be the first part of another area, so the planner is asked.
"""

import streamlit as st

from reliefplan.language import _
from reliefplan.readers.file_kinds import Kind, kind_of
from reliefplan.readers.grids.geotiff import is_grid
from reliefplan.ui import state
from reliefplan.ui.elements import text
from reliefplan.ui.pages.data import dropped_files, open_drafts
from reliefplan.ui.pages.data.draft import PEOPLE_SLOTS, Draft

_SLOT_OF_KIND: dict[Kind | None, str] = {
    "table": "people",
    "grid": "people",
    "outlines": "boundary",
}


def show_offer(upload: Draft) -> None:
    earlier = _list_before(upload)
    if earlier is None or upload.sources.keys() & set(PEOPLE_SLOTS) or upload.edits:
        return
    file = upload.sources["villages"]
    if upload.attempt().reading and not is_grid(file):  # it is a whole list
        return
    kind = upload.remembered("kind of file", lambda: kind_of(file))
    if kind not in _SLOT_OF_KIND or file.name == earlier.sources["villages"].name:
        return
    if earlier.typed_table("villages"):
        message = _(
            "To use {file} with {area}, cancel, and drop it together with that area's list. An "
            "area that was edited here, or opened from a scenario file, cannot take it."
        )
        text.notice(message.format(file=file.name, area=earlier.name))
        return
    slots = {
        slot: earlier.sources[slot]
        for slot in ("villages", *PEOPLE_SLOTS)
        if slot in earlier.sources
    }
    if kind == "grid" and is_grid(
        slots["villages"]
    ):  # another grid is a next round, not an addition
        return
    is_totals = kind == "table" and any(map(is_grid, slots.values()))
    slots["totals" if is_totals else _SLOT_OF_KIND[kind]] = file

    def add() -> None:
        open_drafts.discard()
        dropped_files.show_as_upload(slots, earlier)

    label = _("Add {file} to {area}", file=file.name, area=earlier.name)
    st.button(text.plain(label), key="add-to-list", type="primary", on_click=add)


def _list_before(upload: Draft) -> Draft | None:
    """Return the planner's own list that was shown until this file was dropped."""
    drafts = open_drafts.drafts_of_visit()
    if upload not in drafts.uploads:
        return None
    if len(drafts.uploads) > 1:
        return drafts.uploads[-2]
    return drafts.drafts.get(state.visit().area_key) if state.on_own_area() else None
