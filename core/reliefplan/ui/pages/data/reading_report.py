"""What was understood of a draft, what is wrong with it, and the button that puts it to use."""

import streamlit as st

from reliefplan.language import _, ngettext
from reliefplan.model import InputError, Scenario
from reliefplan.presentation.tables.table import Column, Table
from reliefplan.readers import Reading
from reliefplan.readers.cells import cell_at, text_of
from reliefplan.readers.checks.area_summary import place_sentence, size_sentence
from reliefplan.readers.checks.plausibility import out_of_reach
from reliefplan.readers.findings import Finding, Question, bad_rows_summary
from reliefplan.readers.places.column_roles import Layout
from reliefplan.ui.elements import text
from reliefplan.ui.pages.data import open_drafts
from reliefplan.ui.pages.data.controls import Controls
from reliefplan.ui.pages.data.draft import KINDS, Draft
from reliefplan.ui.shell import navigation

_MOST_WARNINGS_IN_VIEW = 5
_SAMPLE_ROWS = 3


def show_refusal(draft: Draft, error: InputError) -> None:
    if isinstance(error, Question):
        text.notice(error.finding.text, "error")
        Controls(draft, "question").cure(error.finding)
        for slot, kind in KINDS.items():
            if error.finding.option == kind.columns_option and (layout := draft.layout(slot)):
                _first_rows(layout)
    else:
        text.notice(str(error), "error")
    _discard_button()


def _first_rows(layout: Layout) -> None:
    """Headings alone may not tell which column is which."""
    headings, body = layout.table.headings, list(layout.table.body.values())[:_SAMPLE_ROWS]
    rows = [[text_of(cell_at(row, n))[:40] for n in range(len(headings))] for row in body]
    text.table(Table([Column(heading) for heading in headings], rows))


def show_reading(draft: Draft, reading: Reading, scenario: Scenario, losses: list[str]) -> None:
    area = reading.area
    if news := open_drafts.drafts_of_visit().news:
        text.notice(news, "success")
        open_drafts.drafts_of_visit().news = ""
    text.lead(_("{area}: {size}", area=area.name, size=size_sentence(area)), place_sentence(area))
    if reading.skipped:
        _bad_rows(draft, reading)
    findings = [*reading.findings, *out_of_reach(scenario.problem), *map(Finding, losses)]
    findings.sort(key=lambda finding: finding.option is None)
    for index, finding in enumerate(findings[:_MOST_WARNINGS_IN_VIEW]):
        text.notice(finding.text, "warning")
        if finding.option:
            Controls(draft, f"warning-{index}").cure(finding)
    if rest := findings[_MOST_WARNINGS_IN_VIEW:]:
        with st.expander(ngettext("{count} more warning", "{count} more warnings", len(rest))):
            text.table(Table([Column(_("Warning"))], [[finding.text] for finding in rest]))
    with st.container(horizontal=True, vertical_alignment="center"):
        if st.button(_use_label(draft, reading), type="primary", key="use-draft"):
            if draft.changed:
                open_drafts.use(draft, scenario)
            navigation.go_to("explore")
        if draft.changed:
            _discard_button()
            text.note(_("The other pages do not use this yet."))
    for line in reading.account:
        text.note(line)


def _use_label(draft: Draft, reading: Reading) -> str:
    if not draft.changed:
        return _("Explore this area")
    if not reading.skipped:
        return _("Use these villages")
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
    columns = [
        Column(_("File")),
        Column(_("Row"), "figure"),
        Column(_("Place")),
        Column(_("People"), "count"),
        Column(_("Cause")),
    ]
    rows = [[row.file, str(row.row), *row[2:]] for row in reading.skipped]
    first = 0 if "sites" in draft.sources else 1  # with one list, its name goes without saying
    text.table(Table(columns[first:], [row[first:] for row in rows]))
