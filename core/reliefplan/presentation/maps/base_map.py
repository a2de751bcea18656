"""A Folium map that needs no network, and a safe way to hand data to its scripts."""

import base64
import functools
import json
import os
from importlib.resources import files
from pathlib import Path
from typing import Any

import folium
from branca.element import MacroElement
from folium.template import Template
from xstatic.pkg import leaflet

from reliefplan.language import _
from reliefplan.model.routes import Routes
from reliefplan.model.values import Lines
from reliefplan.presentation.maps.legend import ROAD, WATER
from reliefplan.presentation.maps.place_positions import lines_beside

_OPENSTREETMAP = "https://tile.openstreetmap.org/{z}/{x}/{y}.png"
_ATTRIBUTION = (
    '&copy; <a href="https://www.openstreetmap.org/copyright" target="_blank">OpenStreetMap</a> '
    "contributors"
)


def tile_address() -> str | None:
    """Return where background tiles come from, or None if they are turned off."""
    if os.environ.get("RELIEFPLAN_OFFLINE", "0") not in ("", "0"):
        return None
    return os.environ.get("RELIEFPLAN_TILES") or _OPENSTREETMAP


def _base64(content: bytes) -> str:
    return base64.b64encode(content).decode("ascii")


@functools.cache
def _inline_assets(extension: str, media_type: str) -> list[tuple[str, str]]:
    sources = {
        "leaflet": Path(leaflet.BASE_DIR, f"leaflet.{extension}"),
        "reliefplan": files("reliefplan.presentation.maps") / "assets" / f"map.{extension}",
    }
    return [
        (
            f"{name}_{extension}",
            f"data:{media_type};charset=utf-8;base64,{_base64(path.read_bytes())}",
        )
        for name, path in sources.items()
    ]


class ScriptCall(MacroElement):
    """Calls a function of assets/map.js with the parent element and some data.

    The data travels as base64. Folium runs its own output through Jinja again and rewrites
    words in it, so a user's text is safe only if none of it is legible on the way.
    """

    _template = Template(
        "{% macro script(this, kwargs) %}"
        "reliefplan.{{ this.function }}({{ this._parent.get_name() }}, "
        'reliefplan.decode("{{ this.payload }}"));'
        "{% endmacro %}"
    )

    def __init__(self, function: str, data: Any) -> None:
        super().__init__()
        self.function = function
        self.payload = _base64(json.dumps(data, separators=(",", ":")).encode("ascii"))


def background(routes: Routes | None, bounds: list[list[float]]) -> list[tuple[Lines, str]]:
    """Return the water and the roads that walks were routed on, each with its colour."""
    parts = [(routes.water, WATER), (routes.roads, ROAD)] if routes else []
    return [(lines_beside(part.lines, bounds), colour) for part, colour in parts]


def base_map(
    bounds: list[list[float]], *, schematic: bool = False, routes: Routes | None = None
) -> folium.Map:
    """Return an empty map of a box. It stays the same as plans change, and so keeps its zoom."""
    base = folium.Map(
        tiles=None,
        crs="Simple" if schematic else "EPSG3857",
        zoom_control=False,
        zoom_snap=0.1,
        scroll_wheel_zoom=False,  # the wheel scrolls the page until the map is clicked
        font_size="13px",
    )
    base.options.update(min_zoom=-3 if schematic else 1, max_zoom=9 if schematic else 18)
    base.default_js = _inline_assets("js", "text/javascript")
    base.default_css = _inline_assets("css", "text/css")
    base.glyphicons_css = ""
    setup = {
        "bounds": bounds,
        "schematic": _("Schematic drawn from distances, not a map") if schematic else None,
        "background": [
            {"lines": lines, "colour": colour, "is_roads": colour == ROAD}
            for lines, colour in background(routes, bounds)
        ],
        "credit": _ATTRIBUTION if routes and routes.source.is_openstreetmap else None,
        "zoomIn": _("Zoom in"),
        "zoomOut": _("Zoom out"),
    }
    ScriptCall("setUp", setup).add_to(base)
    return base


def tile_settings(wanted: bool) -> dict[str, str] | None:
    """Return what the map's script needs to show a background, or None for no background."""
    address = tile_address()
    return {"address": address, "attribution": _ATTRIBUTION} if wanted and address else None
