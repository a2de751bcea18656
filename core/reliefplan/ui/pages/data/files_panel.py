"""Files going in and out: uploads, the template and the scenario file."""

import streamlit as st

from reliefplan.exports import scenario_bytes
from reliefplan.exports.empty_template import template_workbook
from reliefplan.language import _
from reliefplan.model import Scenario
from reliefplan.readers.checks.area_summary import sites_sentence
from reliefplan.readers.formats.zip_files import joined_shapefile
from reliefplan.readers.lists import sites_of
from reliefplan.readers.source import MOST_MEGABYTES
from reliefplan.storage.file_names import safe_name
from reliefplan.ui import state
from reliefplan.ui.elements import text
from reliefplan.ui.elements.download_button import download_button
from reliefplan.ui.pages.data import dropped_files, open_drafts
from reliefplan.ui.pages.data.draft import Draft


def _uploader(slot: str, label: str) -> None:
    # A new key empties the box. The draft keeps the file, as the box would lose it with the page.
    key = f"upload-{slot}-{open_drafts.drafts_of_visit().files_taken}"

    def take() -> None:
        files = {upload.name: upload.getvalue() for upload in st.session_state.get(key) or ()}
        if slot == "villages":
            dropped_files.take(dropped_files.whole_files(files))
        elif len(files) == 1:
            open_drafts.take(slot, *files.popitem())
        elif shapefile := joined_shapefile(files):
            open_drafts.take(slot, *shapefile)
        elif files:
            open_drafts.drafts_of_visit().files_taken += 1
            message = _("Drop one file at a time. Only the parts of a shapefile go together.")
            state.visit().complaints.append(message)

    st.file_uploader(label, key=key, on_change=take, accept_multiple_files=True)


def show_main(scenario: Scenario | None) -> None:
    """`scenario` is the one shown on the page, if it is fit to be saved."""
    with st.container(key="pair-files"):
        going_in, going_out = st.columns(2, gap="medium")
    with going_in:
        _uploader("villages", _("Drop a village list, a population grid, roads or a scenario file"))
        text.note(
            _(
                "Places and people may be in separate files, such as a boundary and a "
                "population grid."
            )
        )
    with going_out, st.container(horizontal=True):
        label = _("Save the scenario")
        if scenario is None:
            st.button(label, disabled=True, help=_("First settle what is shown in red."))
        else:
            name = safe_name(scenario.area.name) + ".json"
            download_button(label, name, lambda: scenario_bytes(scenario))
        download_button(_("Get an empty template"), "villages.xlsx", template_workbook)


def show_extras(draft: Draft, scenario: Scenario | None) -> None:
    _map_files(draft, scenario)
    for slot, label, advice in (
        (
            "sites",
            _("Candidate sites"),
            _("Schools or clinics, each with a position, and perhaps a capacity and a cost."),
        ),
        (
            "distances",
            _("Distances or walking times"),
            _(
                "A row for each village and a column for each site, with their ids. An empty cell "
                "is no route. A list of pairs, OSRM, openrouteservice and Valhalla work too."
            ),
        ),
    ):
        with st.container():
            _uploader(slot, label)
            text.note(advice)
            if slot == "sites" and (places := draft.attempt().lists.get(slot)) and places.usable:
                text.paragraph(sites_sentence(sites_of(places.usable, draft.options)))
            if source := draft.sources.get(slot):
                remove = text.plain(_("Remove {file}", file=source.name))
                st.button(remove, key=f"remove-{slot}", on_click=draft.attach, args=[slot, None])


def _map_files(draft: Draft, scenario: Scenario | None) -> None:
    routes = scenario.area.routes if scenario else None
    with st.container():
        _uploader("roads", _("Roads and paths"))
        text.note(
            _(
                "An OpenStreetMap extract (.osm.pbf) or a GIS layer of lines, of up to {most} MB. "
                "For a larger extract, use the command line, and drop the scenario here.",
                most=MOST_MEGABYTES,
            )
        )
        if "roads" in draft.maps:
            _remove_map(draft, "roads", draft.maps["roads"].name)
        elif routes is not None:
            _remove_map(draft, "roads", routes.source.roads_file)
    with st.container():
        _uploader("barriers", _("Rivers and lakes"))
        text.note(_("Only a path crosses them. An OpenStreetMap extract has its own."))
        if source := draft.maps.get("barriers"):
            _remove_map(draft, "barriers", source.name)
    text.note(_("Floods and broken bridges go under “Closures” on Explore, once roads are in use."))


def _remove_map(draft: Draft, slot: str, name: str) -> None:
    label = text.plain(_("Remove {file}", file=name))
    st.button(label, key=f"remove-{slot}", on_click=draft.attach_map, args=[slot, None])
