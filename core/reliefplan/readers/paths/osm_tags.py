"""What a line means to a walker, from its OpenStreetMap tags."""

import re
from collections.abc import Mapping

from reliefplan.readers.paths.line_uses import LineClass, Use

Tags = Mapping[str, str]


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split())


_MAIN_ROADS = _set("trunk primary secondary tertiary trunk_link primary_link secondary_link")
_NOT_THERE = _set("construction proposed planned abandoned razed dismantled demolished no")
_NOT_FOR_WALKERS = _set("motorway motorway_link raceway bus_guideway busway")
_FORBIDDEN = _set("no private military")
_ALLOWED = _set("yes designated permissive official destination")
_WATERWAYS = _set("river stream canal tidal_channel riverbank wadi")
_UNDERGROUND = _set("yes culvert flooded covered")
_CLIFFS = _set("cliff arete gorge crevasse")
_WALLS = _set("wall city_wall retaining_wall fence wire_fence barbed_wire hedge")

_RUINED = _set("collapsed destroyed impassable unpassable washed_out washed_away broken ruined")
_RUIN_KEYS = _RUINED | {"ruins"}
_RUINED_VALUES = _RUINED | _set("détruit effondré impraticable coupé")
_SHUT_TAGS = {("status", "closed"), ("operational_status", "closed"), ("bridge", "demolished")}
_AT_GROUND_LEVEL = _set("no building_passage covered culvert")
_STATE_KEYS = _set(
    "highway bridge tunnel ford status condition state damage damaged smoothness practicability "
    "passability operational_status bridge:condition bridge:status bridge:damage damage:type"
)
_RUINED_THING_KEYS = {f"{state}:{thing}" for state in _RUIN_KEYS for thing in ("highway", "bridge")}

_AREA_KEYS = _set("natural landuse leisure amenity boundary barrier place aerialway route")
# What a line is, if it is no path. The first key that it has names its kind.
_OTHER_KEYS = "waterway", "railway", "aerialway", "aeroway", "power", "boundary", "barrier"
_FEATURE_KEYS = {*_OTHER_KEYS, *_AREA_KEYS, "man_made", "building", "admin_level"}

TAG_KEYS = frozenset(
    _set("foot access layer location intermittent seasonal passable")
    | _FEATURE_KEYS
    | _STATE_KEYS
    | _RUIN_KEYS
    | _RUINED_THING_KEYS
)
"""All that `class_of_tags` looks at."""

HIGHWAYS = (
    _MAIN_ROADS
    | _NOT_FOR_WALKERS
    | _set("tertiary_link unclassified residential living_street pedestrian service road track")
    | _set("path footway cycleway bridleway steps")
)
TELLING_VALUES = {
    "highway": HIGHWAYS,
    "waterway": _WATERWAYS | {"drain", "ditch"},
    "natural": _CLIFFS | {"water", "coastline"},
    "landuse": _set("reservoir"),
    "barrier": _WALLS,
    "railway": _set("rail narrow_gauge"),
    "power": _set("line minor_line"),
    "boundary": _set("administrative"),
}
"""A layer with any of these is tagged as OpenStreetMap is."""


def class_of_tags(tags: Tags) -> LineClass | None:
    """Return None if the tags do not say what the line is."""
    if tags.get("route") == "ferry":
        return LineClass(Use.FERRY, "ferry")
    kind = tags.get("highway") or _walked_without_highway(tags)
    was_a_path = "railway" not in tags and not {"bridge", *_RUINED_THING_KEYS}.isdisjoint(tags)
    if (kind or was_a_path) and (ruin := _ruin(tags)):
        return LineClass(Use.CLOSED, ruin)
    if kind:
        return LineClass(_use_of_path(kind, tags), kind)
    if barrier := _barrier(tags):
        return barrier
    if key := next((key for key in _OTHER_KEYS if key in tags), None):
        return LineClass(Use.NONE, tags[key] if key in ("waterway", "barrier") else key)
    return None if _FEATURE_KEYS.isdisjoint(tags) else LineClass(Use.NONE)


def _is_set(tags: Tags, key: str) -> bool:
    return tags.get(key, "no") != "no"


def _walked_without_highway(tags: Tags) -> str:
    """Return the kind of a ford, a pier, or a dam or the like that is open to walkers."""
    if tags.get("waterway") in _WATERWAYS or not _AREA_KEYS.isdisjoint(tags):
        return ""
    if _is_set(tags, "ford") and "waterway" not in tags:
        return "ford"
    is_open = tags.get("foot") in _ALLOWED or tags.get("man_made") == "pier"
    if not is_open or tags.get("building", "bridge") != "bridge":
        return ""
    other = "railway" if "railway" in tags else "foot=yes"
    return tags.get("waterway") or tags.get("man_made") or other


def _ruin(tags: Tags) -> str:
    """Return the tag that says that a way cannot be passed, if one does."""
    for key, value in tags.items():
        if key in _STATE_KEYS:
            # Smoothness is about wheels, so a word on walkers overrules it.
            is_for_wheels = key == "smoothness" and tags.get("foot") in _ALLOWED
            states = (re.sub(r"[ -]", "_", each.strip()) for each in value.split(";"))
            states = (re.sub("^(totally|completely|fully)_", "", each) for each in states)
            says_so = not _RUINED_VALUES.isdisjoint(states) and not is_for_wheels
            says_so |= (key, value) in _SHUT_TAGS
        elif key in _RUINED_THING_KEYS:
            is_replaced = _is_set(tags, key.partition(":")[2]) and key.endswith("highway")
            says_so = value != "no" and not is_replaced and not _is_set(tags, "ford")
        else:
            says_so = (key in _RUIN_KEYS and value == "yes") or (key, value) == ("passable", "no")
        if says_so:
            return f"{key}={value}"
    return ""


def _use_of_path(kind: str, tags: Tags) -> Use:
    # `motorroad` and `trunk` are no bar: such a road is often the village street.
    foot, is_bridge = tags.get("foot"), _is_set(tags, "bridge")
    is_raised = tags.get("bridge") == "viaduct" or tags.get("layer", "0")[:1] in set("+12345")
    is_below = (
        tags.get("tunnel", "no") not in _AT_GROUND_LEVEL or tags.get("location") == "underground"
    )
    is_sealed = is_below or (is_bridge and is_raised)
    is_barred = foot not in _ALLOWED and (
        kind in _NOT_FOR_WALKERS or tags.get("access") in _FORBIDDEN
    )
    if kind in _NOT_THERE or foot in _FORBIDDEN or is_barred:
        return Use.BARRED_TUNNEL if is_sealed else Use.NONE
    if is_sealed:
        return Use.TUNNEL_OR_VIADUCT
    if is_bridge or _is_set(tags, "ford"):
        return Use.CROSSING
    return Use.MAIN_ROAD if kind in _MAIN_ROADS else Use.PATH


def _barrier(tags: Tags) -> LineClass | None:
    natural, waterway = tags.get("natural", ""), tags.get("waterway", "")
    if natural == "coastline":
        return LineClass(Use.COAST, natural)
    if natural in _CLIFFS:
        return LineClass(Use.CLIFF, natural)
    is_lake = natural == "water" or waterway == "riverbank" or tags.get("landuse") == "reservoir"
    if is_lake or waterway in _WATERWAYS:
        if tags.get("tunnel") in _UNDERGROUND:
            return LineClass(Use.NONE, "culvert")
        is_seasonal = (
            waterway == "wadi" or _is_set(tags, "intermittent") or _is_set(tags, "seasonal")
        )
        if is_lake:
            return LineClass(Use.SEASONAL_LAKE if is_seasonal else Use.LAKE, "water")
        return LineClass(Use.SEASONAL_RIVER if is_seasonal else Use.RIVER, waterway)
    if tags.get("barrier") in _WALLS and tags.get("foot") not in _ALLOWED:
        return LineClass(Use.WALL, tags["barrier"])
    return None
