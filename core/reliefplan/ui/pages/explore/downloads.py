"""Pinning the plan, and downloading it."""

import functools
from collections.abc import Callable
from typing import Any

import streamlit as st

from reliefplan import exports
from reliefplan.analysis.measures import Outcome
from reliefplan.exports.report import TABLE_TITLES
from reliefplan.language import _, current_language, speaking
from reliefplan.model import Front
from reliefplan.storage.file_names import safe_name
from reliefplan.ui import state
from reliefplan.ui.elements import pins, text, widgets

_MEDIA_TYPES = {
    ".html": "text/html",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    ".csv": "text/csv",
    ".geojson": "application/geo+json",
    ".kml": "application/vnd.google-earth.kml+xml",
    ".json": "application/json",
}


def show(front: Front | None, outcome: Outcome | None) -> None:
    scenario = state.current_scenario()
    if outcome is not None:
        st.subheader(_("Pin it, to compare it with others"), anchor=False)
        pins.pin_form(outcome.plan.open)
        st.subheader(_("Take it with you"), anchor=False)
        _plan_files(exports.Report(outcome, front, state.workspace().context))
    st.subheader(_("Save your work"), anchor=False)
    text.paragraph(
        _("One file holds the area, the settings and the pinned plans. Open it on the Data page.")
    )
    _download(_("Scenario file"), exports.SCENARIO, lambda: exports.scenario_bytes(scenario))


def _plan_files(report: exports.Report) -> None:
    def offer(label: str, extension: str, table: str = "", **more: object) -> None:
        make = functools.partial(exports.render, report, extension, table)
        _download(label, extension, make, part=table and _(TABLE_TITLES[table]), **more)

    scenario = report.outcome.scenario
    with st.container(horizontal=True):
        offer(_("Briefing to print"), ".html", type="primary")
        offer(_("Excel workbook"), ".xlsx")
        offer(_("GeoJSON for QGIS"), ".geojson", disabled=not scenario.area.has_positions)
        offer(_("KML for phones"), ".kml", disabled=not scenario.area.has_positions)
    if not scenario.area.has_positions:
        text.note(exports.no_positions_message(scenario))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        titles = {name: _(title) for name, title in TABLE_TITLES.items()}
        table = widgets.remembered(
            widgets.choice, _("One table"), "csv-table", "villages", labels=titles, width=220
        )
        offer("CSV", ".csv", table)


def _download(
    label: str, extension: str, make: Callable[[], bytes], part: str = "", **more: Any
) -> None:
    language = current_language()

    def content() -> bytes:  # runs on the click, in a thread of its own
        with speaking(language):
            return make()

    name = safe_name(f"{state.current_scenario().area.name} {part.lower()}") + extension
    st.download_button(
        label,
        content,
        name,
        _MEDIA_TYPES[extension],
        f"download{extension}",
        on_click="ignore",
        **more,
    )
