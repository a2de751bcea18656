"""The layer that draws a plan on the base map."""

import folium

from reliefplan.language import _
from reliefplan.presentation.maps import legend
from reliefplan.presentation.maps.base_map import ScriptCall, tile_settings
from reliefplan.presentation.maps.map_content import MapContent


def plan_layer(
    content: MapContent, *, tiles: bool, closes_paths: bool = False
) -> folium.FeatureGroup:
    """Return the layer. A click reports a place in its list as `site`, `closure` or `way`.

    With `closes_paths`, one on a road reports `path`: its latitude, its longitude and the km by
    which it may be off.
    """
    layer = folium.FeatureGroup(control=False)
    hints = {"close": _("Click to close the way here"), "zoom": _("Click to zoom in")}
    drawing = {
        "villages": [mark._asdict() for mark in content.villages],
        "sites": [mark._asdict() for mark in content.sites],
        "trips": [mark._asdict() for mark in content.trips],
        "trails": [mark._asdict() for mark in content.trails],
        "closures": [mark._asdict() for mark in content.closures],
        "closing_hints": hints if closes_paths else None,
        "legend": legend.legend_html(content.legend),
        "legend_from_afar": legend.legend_html(
            [*content.legend_from_afar, ("note", "", _("Zoom in to see who goes where"))]
        ),
        "centre_spacing": content.centre_spacing,
        "colours": {
            "ink": legend.INK,
            "trip": legend.TRIP,
            "home": legend.HOME,
            "closed": legend.CLOSED,
            "closure": legend.CLOSURE,
        },
        "tiles": tile_settings(tiles),
    }
    ScriptCall("drawPlan", drawing).add_to(layer)
    return layer
