"""Which file gave what, and what a planner should know about estimated people."""

import streamlit as st

from reliefplan.language import _
from reliefplan.model import Area
from reliefplan.presentation.tables.table import Column, Table
from reliefplan.presentation.text.caveats import people_notes
from reliefplan.readers.grids.geotiff import is_grid
from reliefplan.ui.elements import text
from reliefplan.ui.pages.data import dropped_files
from reliefplan.ui.pages.data.draft import PEOPLE_SLOTS, Draft
from reliefplan.ui.pages.data.people_controls import PeopleControls

_MOST_DISTRICTS_IN_VIEW = 8


def show_files(draft: Draft) -> None:
    """With several files, say what each was taken for."""
    if "villages" in draft.edits or not draft.sources.keys() & set(PEOPLE_SLOTS):
        return
    of_people = _("People from {file}")
    parts = {
        "villages": of_people if is_grid(draft.sources["villages"]) else _("Places from {file}"),
        "people": of_people,
        "boundary": _("Boundary from {file}"),
        "totals": _("Totals from {file}"),
    }
    with st.container(horizontal=True, gap="xsmall"):
        for slot, part in parts.items():
            if source := draft.sources.get(slot):
                st.button(
                    text.plain(part.format(file=source.name)) + " ✕",
                    key=f"remove-{slot}",
                    help=_("Go on without this file"),
                    on_click=dropped_files.remove,
                    args=[draft, slot],
                )


def show_people(draft: Draft, area: Area) -> None:
    PeopleControls(draft, "choice").polygons()
    if area.estimate is None:
        return
    text.notice(people_notes(area)[0])
    if len(districts := area.estimate.districts) > 1 or area.estimate.totals_file:
        columns = [Column(_("District")), Column(_("People in the grid"), "count")]
        columns += [Column(_("Official total"), "count")] * bool(area.estimate.totals_file)
        rows = [(each.name, each.estimated, each.official)[: len(columns)] for each in districts]
        with st.expander(_("People by district"), expanded=len(rows) <= _MOST_DISTRICTS_IN_VIEW):
            text.table(Table(columns, rows))
    if area.estimate.method == "grid" and not area.estimate.totals_file:
        if "boundary" in draft.sources or area.districts:
            text.note(_("To scale them, drop a table of official totals by district."))
        else:
            text.note(
                _("To scale them, drop a table of official totals, and the districts’ boundary.")
            )
