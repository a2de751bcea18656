"""What a line means to a walker, from its OpenStreetMap tags or from the name of its kind."""

import re
from enum import Enum, auto
from typing import Protocol

from reliefplan.readers.cells import plain_words


class Use(Enum):
    MAIN_ROAD = auto()
    PATH = auto()
    DRAWN_LINE = auto()
    """A path from a source other than OpenStreetMap."""
    WATER = auto()
    """A river, or the edge of a lake."""
    SEASONAL_WATER = auto()
    COAST = auto()
    NONE = auto()


WALKED = Use.MAIN_ROAD, Use.PATH, Use.DRAWN_LINE
INLAND_WATER = Use.WATER, Use.SEASONAL_WATER


class Tags(Protocol):
    def get(self, key: str, /) -> str | None: ...


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split())


MAIN_ROADS = _set("trunk primary secondary tertiary trunk_link primary_link secondary_link")
_NOT_THERE = _set("construction proposed planned abandoned razed dismantled demolished no")
_NOT_FOR_WALKERS = _set("motorway motorway_link raceway bus_guideway busway")
_CLOSED = _set("no private military")
_OPEN = _set("yes designated permissive official destination")
_WATERWAYS = _set("river stream canal tidal_channel riverbank wadi")
_UNDERGROUND = _set("yes culvert flooded covered")

TAG_KEYS = _set(
    "highway waterway natural landuse railway route foot access ford tunnel intermittent seasonal"
)
TELLING_VALUES = {
    "highway": MAIN_ROADS | _set("motorway unclassified residential service track path footway"),
    "waterway": _WATERWAYS,
    "natural": _set("water coastline"),
}
"""A layer with any of these is tagged as OpenStreetMap is."""


def use_of_tags(tags: Tags) -> Use:
    if highway := tags.get("highway") or (tags.get("ford") == "yes" and not tags.get("waterway")):
        # `motorroad` and `trunk` are no bar: such a road is often the village street.
        foot = tags.get("foot")
        if highway in _NOT_THERE or foot in _CLOSED or tags.get("route") == "ferry":
            return Use.NONE
        if foot not in _OPEN and (highway in _NOT_FOR_WALKERS or tags.get("access") in _CLOSED):
            return Use.NONE
        return Use.MAIN_ROAD if highway in MAIN_ROADS else Use.PATH
    natural, waterway = tags.get("natural"), tags.get("waterway")
    if natural == "coastline":
        return Use.COAST
    is_water = natural == "water" or waterway in _WATERWAYS or tags.get("landuse") == "reservoir"
    if not is_water or tags.get("tunnel") in _UNDERGROUND:
        return Use.NONE
    seasons = {tags.get("intermittent"), tags.get("seasonal")} - {None, "no"}
    return Use.SEASONAL_WATER if seasons or waterway == "wadi" else Use.WATER


def _any_of(*patterns: str) -> re.Pattern[str]:
    return re.compile(rf"\b({'|'.join(patterns)})s?\b")


_UNWALKED_NAMES = _any_of(
    *("rail", "railway", "railroad", "tram", "tramway", "chemins? de fer", "voies? ferree"),
    *("ferroviaire", "ferrocarril", "ferrovia", "ferry", "ferrie", "bac", "motorway", "autoroute"),
    *("proposed", "planned", "construction", "en projet", "projetee"),
)
_WATER_NAMES = _any_of(
    *("river", "stream", "canal", "lake", "waterway", "water", "coastline", "wadi", "oued"),
    *("riviere", "fleuve", "cours d eau", "lac", "marigot", "hydro[a-z]*", "rio"),
)
_WALKED_NAMES = _any_of(
    *("road", "track", "path", "street", "trail", "bridge", "crossing", "ford", "footway"),
    *("route", "piste", "sentier", "rue", "pont", "gue"),
)
_SEASONAL_NAMES = _any_of(
    *("seasonal", "intermittente?", "ephemeral", "temporary", "non perennial", "wadi", "oued"),
    *("temporaire", "saisonnier", "saisonniere", "non permanent"),
)


def use_of_name(name: str) -> Use:
    """Return what the name of a kind of line, or of a layer, suggests."""
    words = _words(name)
    if _UNWALKED_NAMES.search(words):
        return Use.NONE
    if _WATER_NAMES.search(words) and not _WALKED_NAMES.search(words):
        return Use.SEASONAL_WATER if sounds_seasonal(name) else Use.WATER
    return Use.DRAWN_LINE


def names_a_kind(name: str) -> bool:
    words = _words(name)
    return any(each.search(words) for each in (_UNWALKED_NAMES, _WATER_NAMES, _WALKED_NAMES))


def sounds_seasonal(name: str) -> bool:
    return _SEASONAL_NAMES.search(_words(name)) is not None


def _words(name: str) -> str:
    return " ".join(re.findall(r"[a-z]+", plain_words(name)))
