"""Pinning the plan, and downloading it."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import streamlit as st

from reliefplan import exports
from reliefplan.analysis.measures import Outcome
from reliefplan.exports.completing import export_bytes
from reliefplan.language import _
from reliefplan.model import Front
from reliefplan.optimise.control import Control
from reliefplan.storage.file_names import safe_name
from reliefplan.ui import state
from reliefplan.ui.elements import pins, text, widgets
from reliefplan.ui.elements.download_button import download_button

_MOST_SECONDS = 20
"""For what a file shows beside the plan, if that is still to be solved."""


def show(front: Front | None, outcome: Outcome | None) -> None:
    scenario = state.current_scenario()
    if outcome is not None:
        st.subheader(_("Pin it, to compare it with others"), anchor=False)
        pins.pin_form(outcome.plan)
        st.subheader(_("Take it with you"), anchor=False)
        _plan_files(exports.Report(outcome, front))
    st.subheader(_("Pass it to a colleague"), anchor=False)
    text.paragraph(
        _(
            "One file holds the area, its walks, the settings and the pinned plans. It opens on "
            "the Data page, and serves as a backup too."
        )
    )
    _download(_("Scenario file"), exports.SCENARIO, lambda: exports.scenario_bytes(scenario))


def _plan_files(report: exports.Report) -> None:
    def offer(label: str, extension: str, table: str = "", **more: object) -> None:
        def make() -> bytes:
            return export_bytes(report, extension, table, Control().within(_MOST_SECONDS))

        _download(label, extension, make, part=table and report.titles[table], **more)

    scenario = report.outcome.scenario
    label = _("Add a page for each centre to the briefing")
    is_registered = report.outcome.flows.register is not None
    name = "registered-centre-pages" if is_registered else "centre-pages"
    report = replace(
        report, centre_pages=widgets.remembered(st.checkbox, label, name, is_registered)
    )
    with st.container(horizontal=True):
        offer(_("Briefing to print"), ".html", type="primary")
        offer(_("Excel workbook"), ".xlsx")
        offer(_("GeoPackage for QGIS"), ".gpkg", disabled=not scenario.area.has_positions)
        offer("GeoJSON", ".geojson", disabled=not scenario.area.has_positions)
        offer(_("KML for phones"), ".kml", disabled=not scenario.area.has_positions)
    if not scenario.area.has_positions:
        text.note(exports.no_positions_message(scenario))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        table = widgets.remembered(
            widgets.choice,
            _("One table"),
            f"csv-table-{len(report.titles)}",
            "villages",
            labels=report.titles,
            width=220,
        )
        offer("CSV", ".csv", table if table in report.titles else "villages")


def _download(
    label: str, extension: str, make: Callable[[], bytes], part: str = "", **more: Any
) -> None:
    name = safe_name(f"{state.current_scenario().area.name} {part.lower()}") + extension
    download_button(label, name, make, key=f"download{extension}", **more)
