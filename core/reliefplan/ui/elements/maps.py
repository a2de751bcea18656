"""A plan's map on a page."""

from collections.abc import Callable, Sequence
from typing import Any

import streamlit as st
from streamlit_folium import st_folium

from reliefplan.analysis.measures import Measures, Outcome
from reliefplan.language import _
from reliefplan.model import Flows, Scenario
from reliefplan.presentation.maps.base_map import base_map, tile_address
from reliefplan.presentation.maps.map_content import MapContent, map_content_of
from reliefplan.presentation.maps.place_positions import PlacePositions, positions_on_map
from reliefplan.presentation.maps.plan_layer import plan_layer
from reliefplan.presentation.text import key_figures
from reliefplan.ui import state
from reliefplan.ui.elements import text, widgets


def show_map(
    scenario: Scenario,
    flows: Flows,
    measures: Measures | None,
    *,
    key: str,
    height: int = 440,
    on_site: Callable[[str], object] | None = None,
    on_way: Callable[[dict[str, Any]], object] | None = None,
) -> None:
    """Draw the flows, or without measures only the places.

    `on_site` gets a clicked site's id. `on_way` gets what `plan_layer` reports of any other click.
    """
    places, work = positions_on_map(scenario.area).with_centres_of(flows), state.workspace()
    is_current = scenario.area == work.scenario.area  # and not a preview of an upload

    def clicked() -> None:
        drawing = st.session_state.get(key, {}).get("last_active_drawing") or {}
        site = (click := drawing.get("properties", {})).get("site")
        if on_site and isinstance(site, int) and 0 <= site < len(scenario.area.sites):
            on_site(scenario.area.sites[site].id)
        elif on_way:
            on_way(click)

    st_folium(
        base_map(places.bounds, schematic=places.schematic, routes=scenario.area.routes),
        feature_group_to_add=plan_layer(
            map_content_of(scenario, flows, measures),
            tiles=work.tiles and is_current and not places.schematic,
            closes_paths=on_way is not None and scenario.area.routes is not None,
        ),
        key=key,
        height=height,
        width=None,
        returned_objects=["last_active_drawing", "last_object_clicked_count"] if on_site else [],
        on_change=clicked,
    )


def show_marks(
    scenario: Scenario, content: MapContent, places: PlacePositions, *, key: str, height: int
) -> None:
    """Draw marks that are not a plan's, over the area's roads."""
    st_folium(
        base_map(places.bounds, schematic=places.schematic, routes=scenario.area.routes),
        feature_group_to_add=plan_layer(
            content, tiles=state.workspace().tiles and not places.schematic
        ),
        key=key,
        height=height,
        width=None,
        returned_objects=[],
    )


def map_grid(maps: Sequence[tuple[str, Outcome]], key: str) -> None:
    """Draw titled maps two by two, each with its figures. Maps of one area share one scale."""
    for start in range(0, len(maps), 2):
        with st.container(key=f"pair-{key}-{start}"):
            for index, column in zip(range(start, len(maps)), st.columns(2), strict=False):
                title, outcome = maps[index]
                with column, st.container(gap="xsmall"):
                    text.caption(title)
                    text.figures(key_figures.first_figures(outcome))
                    show_map(
                        outcome.scenario,
                        outcome.flows,
                        outcome.measures,
                        key=f"{key}-{index}",
                        height=420,
                    )


def background_switch() -> None:
    work = state.workspace()
    if tile_address() and work.scenario.area.has_positions:
        widgets.bound(
            st.toggle,
            _("Background map"),
            name="tiles",
            value=work.tiles,
            on_change=lambda wanted: setattr(work, "tiles", wanted),
            help=_("Needs the internet, and tells OpenStreetMap which area you are looking at."),
        )
