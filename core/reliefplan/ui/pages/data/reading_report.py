"""What was understood of a draft, what is wrong with it, and the button that puts it to use."""

from collections.abc import Iterable
from contextlib import suppress
from itertools import islice

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from reliefplan.language import _, ngettext
from reliefplan.model import InputError, Scenario
from reliefplan.model.area import LeftOutRow
from reliefplan.presentation.tables.area_tables import left_out_table
from reliefplan.presentation.tables.table import Column, Table
from reliefplan.readers import Reading, ReadOptions
from reliefplan.readers.cells import cell_at, text_of
from reliefplan.readers.checks.area_summary import (
    capacity_sentence,
    place_sentence,
    sites_sentence,
    size_sentence,
)
from reliefplan.readers.checks.plausibility import out_of_reach
from reliefplan.readers.findings import Finding, Question, bad_rows_summary
from reliefplan.readers.lists import read_list, sites_of
from reliefplan.readers.options import SITES
from reliefplan.readers.places.layout import Layout
from reliefplan.readers.places.required_columns import NoPeople
from reliefplan.ui.elements import text
from reliefplan.ui.pages.data import open_drafts, people_panel
from reliefplan.ui.pages.data.controls import Controls
from reliefplan.ui.pages.data.draft import KINDS, Draft
from reliefplan.ui.pages.data.people_controls import PeopleControls
from reliefplan.ui.pages.data.row_picker import RowPicker
from reliefplan.ui.shell import navigation

_MOST_WARNINGS_IN_VIEW = 5
_SAMPLE_ROWS = 3


def action_row() -> DeltaGenerator:
    """Return the place for a draft's buttons, which stays in view as the page scrolls."""
    return st.container(key="draft-actions", horizontal=True, vertical_alignment="center")


def show_refusal(draft: Draft, error: InputError) -> None:
    people_panel.show_files(draft)
    if isinstance(error, Question):
        finding = error.finding
        text.notice(finding.text, "error")
        if isinstance(error, NoPeople):
            text.notice(_("If its people are in a table or a population grid, drop that too."))
        elif finding.example.startswith("latitude"):
            text.notice(_("If its places are in another file, drop that too."))
        # A picker shows the values of a column itself.
        details = finding.details if finding.column is None else ()
        is_long = finding.option == "accept_match"
        for line in () if is_long else details:
            text.note(line)
        Controls(draft, "question").cure(finding)
        if is_long and details:
            text.table(Table([Column(_("Near match"))], [[line] for line in details]))
        for slot, kind in KINDS.items():
            if finding.option == kind.columns_option and (layout := draft.layout(slot)):
                is_about_people = finding.example.startswith("population")
                _first_rows((draft.counts_layout() if is_about_people else None) or layout)
        if finding.option not in ("boundary_where", "boundary_layer"):
            PeopleControls(draft, "choice").polygons()
    else:
        text.notice(str(error), "error")
    with action_row():
        _discard_button()
        if isinstance(error, NoPeople):
            _offer_as_sites(draft)


def _offer_as_sites(draft: Draft) -> None:
    """A list with no people may be a list of sites, dropped in the first box."""
    source = draft.sources["villages"]

    def preview() -> str:
        with suppress(InputError):
            places = read_list(source, SITES, ReadOptions(), has_distances=False)
            return sites_sentence(sites_of(places.usable, ReadOptions())) if places.usable else ""
        return ""

    def take() -> None:
        open_drafts.discard()
        open_drafts.take("sites", source.name, source.data)

    if sentence := draft.remembered("as sites", preview):
        st.button(_("These are candidate sites"), on_click=take)
        text.note(sentence)


def _first_rows(layout: Layout) -> None:
    """Headings alone may not tell which column is which."""
    headings, body = layout.table.headings, islice(layout.table.body.values(), _SAMPLE_ROWS)
    rows = [[text_of(cell_at(row, n))[:40] for n in range(len(headings))] for row in body]
    text.table(Table([Column(heading) for heading in headings], rows))


def show_reading(draft: Draft, reading: Reading, scenario: Scenario, losses: list[str]) -> None:
    area = reading.area
    if news := open_drafts.drafts_of_visit().news:
        text.notice(news, "success")
        open_drafts.drafts_of_visit().news = ""
    text.lead(_("{area}: {size}", area=area.name, size=size_sentence(area)), place_sentence(area))
    with st.container():
        people_panel.show_files(draft)
        people_panel.show_people(draft, area)
    _choices(draft)
    if reading.skipped:
        _bad_rows(draft, reading)
    if sentence := capacity_sentence(area.sites):
        text.notice(sentence)
        Controls(draft, "capacity").cure(Finding(sentence, "site_capacity"))
    findings = [*reading.findings, *out_of_reach(scenario.problem), *map(Finding, losses)]
    findings.sort(key=lambda finding: finding.option is None)
    for index, finding in enumerate(findings[:_MOST_WARNINGS_IN_VIEW]):
        text.notice(finding.text, "warning")
        if finding.column is not None:
            _values_in_question(draft, finding, f"warning-{index}")
        elif finding.option:
            Controls(draft, f"warning-{index}").cure(finding)
    if rest := findings[_MOST_WARNINGS_IN_VIEW:]:
        with st.expander(ngettext("{count} more warning", "{count} more warnings", len(rest))):
            text.table(Table([Column(_("Warning"))], [[finding.text] for finding in rest]))
    if not any(finding.column is not None for finding in findings):
        _left_out_earlier(draft, reading)


def show_use(draft: Draft, reading: Reading, scenario: Scenario | None) -> None:
    """`scenario` is None until its walks are routed."""
    with action_row():
        label = _use_label(draft, reading)
        if st.button(label, type="primary", key="use-draft", disabled=not scenario) and scenario:
            if draft.changed:
                open_drafts.use(draft, scenario)
            navigation.go_to("explore")
        if draft.changed:
            _discard_button()
            text.note(_("The other pages do not use this yet."))
    for line in reading.account:
        text.note(line)


def _choices(draft: Draft) -> None:
    """Keep at hand the answers that may take several steps. A clean list has none."""
    for slot in KINDS:
        if not (layout := draft.layout(slot)):
            continue
        if slot == "villages" and draft.changed and draft.options.columns.get("population"):
            Controls(draft, "choice").people(layout)
        picker = RowPicker(draft, layout, "choice")
        if picker.columns:
            title = _("Choose villages by district, status or round")
            if slot == "sites":
                title = _("Choose sites by district or status")
            in_use = bool(getattr(draft.options, layout.kind.where_option)) and draft.changed
            with st.expander(title, expanded=in_use):
                picker.show()


def _values_in_question(draft: Draft, finding: Finding, place: str) -> None:
    for slot, kind in KINDS.items():
        layout = draft.layout(slot)
        if layout and finding.option == kind.where_option and finding.column is not None:
            RowPicker(draft, layout, place).values(finding.column)


def _left_out_earlier(draft: Draft, reading: Reading) -> None:
    """Show the left-out rows that no message above accounts for."""
    earlier = set(reading.area.left_out) - {LeftOutRow(*row) for row in reading.skipped}
    if rows := sorted(earlier, key=lambda row: (row.file, row.row)):
        title = ngettext("{count} row was left out", "{count} rows were left out", len(rows))
        with st.expander(title):
            _row_table(draft, rows)


def _use_label(draft: Draft, reading: Reading) -> str:
    if not draft.changed:
        return _("Explore this area")
    if not reading.skipped:
        has_new_walks = draft.drops_routes and not open_drafts.drafts_of_visit().uploads
        return _("Use these walks") if has_new_walks else _("Use these villages")
    return ngettext(
        "Go on without this row", "Go on without these {count} rows", len(reading.skipped)
    )


def _discard_button() -> None:
    st.button(
        _("Cancel") if open_drafts.drafts_of_visit().uploads else _("Drop my changes"),
        on_click=open_drafts.discard,
    )


def _bad_rows(draft: Draft, reading: Reading) -> None:
    agreed = not draft.changed
    cure = _("Correct them in the table below or in your file, or go on without them.")
    outcome = _("They were left out.") if agreed else cure
    text.notice(f"{bad_rows_summary(reading.skipped)} {outcome}", "warning" if agreed else "error")
    _row_table(draft, [LeftOutRow(*row) for row in reading.skipped])
    villages = draft.attempt().lists.get("villages")
    if not agreed and villages and any(entry.has_a_blank for entry in villages.entries):
        Controls(draft, "blanks").cure(Finding(cure, "blank_as_zero"))


def _row_table(draft: Draft, rows: Iterable[LeftOutRow]) -> None:
    table = left_out_table(rows)
    first = 0 if "sites" in draft.sources else 1  # with one list, its name goes without saying
    text.table(Table(table.columns[first:], [row[first:] for row in table.rows]))
