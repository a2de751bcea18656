"""The layer that draws a plan on the base map."""

import folium

from reliefplan.language import _
from reliefplan.presentation.maps import legend
from reliefplan.presentation.maps.base_map import ScriptCall, tile_settings
from reliefplan.presentation.maps.map_content import MapContent


def plan_layer(content: MapContent, *, tiles: bool) -> folium.FeatureGroup:
    """Return the layer. A click on a site reports the site's place in the list as `site`."""
    layer = folium.FeatureGroup(control=False)
    drawing = {
        "villages": [mark._asdict() for mark in content.villages],
        "sites": [mark._asdict() for mark in content.sites],
        "trips": [mark._asdict() for mark in content.trips],
        "trails": [mark._asdict() for mark in content.trails],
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
        },
        "tiles": tile_settings(tiles),
    }
    ScriptCall("drawPlan", drawing).add_to(layer)
    return layer
