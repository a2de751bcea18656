"""Small made-up maps, drawn in km east and north of a point on the equator."""

import json
import math
from itertools import count
from xml.sax.saxutils import quoteattr

import numpy as np
import pytest
import shapely

from reliefplan.model import Area, Scenario, Site, Village
from reliefplan.model.routes import RoutingOptions
from reliefplan.optimise.control import Control
from reliefplan.planning.routing import WalksWanted, routed, with_walks
from reliefplan.readers import Source
from reliefplan.walks import walks_of

KM_PER_DEGREE = math.radians(6371.0088)
ROAD = {"highway": "track"}
RIVER = {"waterway": "river"}


def degrees(point, east=30):
    """Return the latitude and longitude of a point."""
    return point[1] / KM_PER_DEGREE, (east + point[0] / KM_PER_DEGREE + 180) % 360 - 180


def scenario_at(*points, east=30, **settings):
    """Return villages A, B, C and so on, of 100, 200, 300 people. Each is a site."""
    villages = [
        Village(chr(65 + n), chr(65 + n), 100 * (n + 1), *degrees(point, east))
        for n, point in enumerate(points)
    ]
    area = Area("Test", villages, [Site.in_village(each) for each in villages])
    return Scenario(area).with_settings(**settings)


def osm(*ways, lakes=(), missing=(), east=30):
    """Return an extract of ways, each its tags and then its points. `lakes` lists way numbers."""
    points = dict.fromkeys(point for _tags, *line in ways for point in line)
    nodes = dict(zip(points, count(1)))
    parts = [
        '<node id="{}" lat="{:.7f}" lon="{:.7f}"/>'.format(node, *degrees(point, east))
        for point, node in nodes.items()
        if point not in missing
    ]
    for number, (tags, *line) in enumerate(ways, start=1):
        parts += [f'<way id="{number}">', *(f'<nd ref="{nodes[point]}"/>' for point in line)]
        parts += [*(f'<tag k="{k}" v={quoteattr(v)}/>' for k, v in tags.items()), "</way>"]
    for number, members in enumerate(lakes, start=1):
        parts.append(f'<relation id="{number}"><tag k="natural" v="water"/>')
        parts += [*(f'<member type="way" ref="{way}" role=""/>' for way in members), "</relation>"]
    return Source("map.osm", "\n".join(['<osm version="0.6">', *parts, "</osm>"]).encode())


def layer(*lines, name="roads.geojson", polygons=False):
    """Return GeoJSON of lines, each its fields and then its points."""
    features = []
    for fields, *line in lines:
        points = [degrees(point)[::-1] for point in line]
        kind, coordinates = ("Polygon", [points]) if polygons else ("LineString", points)
        geometry = {"type": kind, "coordinates": coordinates}
        features.append({"type": "Feature", "properties": fields, "geometry": geometry})
    return Source(name, json.dumps({"type": "FeatureCollection", "features": features}).encode())


def km(value):
    return pytest.approx(value, abs=0.003)


def table(scenario):
    return walks_of(scenario.problem).to_sites(np.arange(len(scenario.area.sites)))


def along(points, roads, barriers=None, **options):
    return routed(scenario_at(*points), roads, barriers, RoutingOptions(**options))


def walk(points, roads, barriers=None, **options):
    """Return the km from the first point to the second."""
    return table(along(points, roads, barriers, **options))[0, 1]


def closure_layer(*features, name="closures.geojson"):
    """Return GeoJSON of shapely shapes in km. Each may come as a pair, with its fields."""
    listed = []
    for feature in features:
        shape, fields = feature if isinstance(feature, tuple) else (feature, {})
        in_degrees = shapely.transform(shape, lambda xy: np.column_stack(degrees(xy.T)[::-1]))
        geometry = shapely.geometry.mapping(in_degrees)
        listed.append({"type": "Feature", "properties": fields, "geometry": geometry})
    return Source(name, json.dumps({"type": "FeatureCollection", "features": listed}).encode())


def closed(scenario, *features):
    wanted = WalksWanted(closures=closure_layer(*features))
    return with_walks(scenario, scenario.area.routes, wanted, Control())[0]
