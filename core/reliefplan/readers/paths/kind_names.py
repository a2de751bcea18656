"""What a line means to a walker, from what a layer with no OpenStreetMap tags calls it."""

import re

from reliefplan.readers.cells import plain_words
from reliefplan.readers.paths.line_uses import Use


def _any_of(*patterns: str) -> re.Pattern[str]:
    return re.compile(rf"\b({'|'.join(patterns)})s?\b")


_CLOSED = _any_of(
    *("collapsed", "destroyed", "impassable", "unpassable", "not passable", "washed (out|away)"),
    *(
        "broken",
        "effondree?",
        "detruite?",
        "impraticable",
        "non praticable",
        "emportee?",
        "coupee?",
    ),
)
_NOT_BUILT = _any_of("proposed", "planned", "construction", "en projet", "projetee")
_STREETS = _any_of(
    *("street", "avenue", "boulevard", "drive", "lane", "(?<!rail )(?<!motor )road", "rue"),
    *("quai", "allee", "impasse", "promenade", "calle", "avenida", "rua"),
)
_FERRIES = _any_of("ferry", "ferrie", "bac", "boat", "pirogue")
_FOR_VEHICLES = _any_of(
    *("rail", "railway", "railroad", "tram", "tramway", "chemins? de fer", "voies? ferree"),
    *("ferroviaire", "ferrocarril", "ferrovia", "motorway", "autoroute"),
)
_TUNNELS = _any_of("tunnel", "viaduct", "viaduc")
_PATHS = _any_of(
    *("track", "path", "trail", "bridge", "crossing", "ford", "footway", "footpath", "footbridge"),
    *("highway", "walk", "way", "towpath", "rd", "rds", "transport", "transportation"),
    *("route", "routier", "routiere", "piste", "sentier", "chemin", "pont", "passerelle", "gue"),
    *("voie", "voirie", "camino", "carretera", "estrada"),
)
_NO_OBSTACLE = _any_of(
    *(
        "boundary",
        "boundarie",
        "border",
        "admin[a-z]*",
        "adm",
        "admbnd[a-z]*",
        "limite",
        "frontiere",
    ),
    *("power", "powerline", "electri[a-z]*", "transmission", "voltage", "tension", "cable"),
    *("pipe", "pipeline", "oleoduc", "gazoduc", "conduite", "telecom", "telephone", "sewer"),
    *("contour", "courbes? de niveau", "graticule", "parcel", "parcelle", "cadastre", "building"),
    *("drain", "ditch", "ditche", "fosse", "culvert", "runway"),
)
_CLIFFS = _any_of("cliff", "escarpment", "falaise", "escarpement")
_WALLS = _any_of("wall", "fence", "mur", "cloture")
# "Cité du Lac" is named after water, and is none.
_WATER = _any_of(
    *(
        f"(?<!du )(?<!de la ){word}"
        for word in (
            *("river", "stream", "canal", "lake", "waterway", "water", "watercourse", "wadi"),
            *("reservoir", "coast", "coastline", "shoreline", "oued", "riviere", "fleuve", "lac"),
            *("cours d eau", "plans? d eau", "ruisseau", "marigot", "hydro[a-z]*", "rio"),
        )
    )
)
_LAND = _any_of("coast", "coastline", "shoreline", "island", "land", "ile", "littoral")
_SEASONAL = _any_of(
    *("seasonal", "intermit[a-z]*", "ephemeral", "temporary", "non perennial", "wadi", "oued"),
    *("temporaire", "saisonni[a-z]*", "non permanent"),
)
_SURVEYED = _any_of("drawn", "hand", "survey", "surveyed", "gps", "added", "shortcut", "ajout")
_FRAMES = _any_of(
    *("extent", "cloud", "area of interest", "aoi", "footprint", "not analy[sz]ed", "emprise"),
    *("nuage", "zone d analyse", "boundary", "boundarie", "admin[a-z]*", "limite", "source"),
)
_FLOODS = _any_of("flood", "flooded", "water", "inondation", "inondee?", "eau", "crue")
_OPEN = _any_of(
    *("open", "reopened", "passable", "repaired", "intact", "undamaged", "no (visible )?damage"),
    *("ouverte?", "rouverte?", "praticable", "reparee?", "retablie?", "intacte", "accessible"),
)
_NEGATIONS = _any_of("not", "non", "pas")
_QUALITIES = _any_of("main", "major", "minor", "small", "permanente?", "perennial", "line", "ligne")

# The first that a name holds decides: "Ferry Road" is a street, and "Planned road" is not.
_USES = (
    (_CLOSED, Use.CLOSED),
    (_NOT_BUILT, Use.NONE),
    (_STREETS, Use.DRAWN_LINE),
    (_FERRIES, Use.FERRY),
    (_FOR_VEHICLES, Use.NONE),
    (_PATHS, Use.DRAWN_LINE),
    (_NO_OBSTACLE, Use.NONE),
    (_CLIFFS, Use.CLIFF),
    (_WALLS, Use.WALL),
    (_WATER, Use.RIVER),
    (_TUNNELS, Use.DRAWN_LINE),
)


def use_of_name(name: str) -> Use | None:
    """Return what the name of a kind of line, or of a layer, suggests, if anything."""
    words = _words(name)
    use = next((use for pattern, use in _USES if pattern.search(words)), None)
    if use is Use.DRAWN_LINE and _TUNNELS.search(words):
        return Use.TUNNEL_OR_VIADUCT
    return Use.SEASONAL_RIVER if use is Use.RIVER and sounds_seasonal(name) else use


def is_only_a_kind(name: str) -> bool:
    """Whether a text is a kind and no more, as "Seasonal river" is and "River View" is not."""
    words = _words(name)
    for pattern in *(pattern for pattern, _use in _USES), _SEASONAL, _QUALITIES:
        words = pattern.sub("", words)
    return not words.strip()


def sounds_seasonal(name: str) -> bool:
    return _SEASONAL.search(_words(name)) is not None


def sounds_unbuilt(name: str) -> bool:
    return _NOT_BUILT.search(_words(name)) is not None


def sounds_like_land(name: str) -> bool:
    """Whether a name is such as "Land polygons", and not such as "Island lakes"."""
    rest, count = _LAND.subn("", _words(name))
    return count > 0 and set(rest.split()) <= {"polygon", "polygons", "outline", "outlines", "osm"}


def sounds_like_a_frame(name: str) -> bool:
    """Whether a layer's name is such as "AnalysisExtent", and not such as "FloodExtent"."""
    # The event's name may be in every layer's, so the word just before decides.
    words = re.sub(rf"{_FLOODS.pattern} extents?\b", "", _words(name))
    return _FRAMES.search(words) is not None


def sounds_open(name: str) -> bool:
    words = _words(name)
    return _OPEN.search(words) is not None and not _NEGATIONS.search(words)


def sounds_surveyed(name: str) -> bool:
    return _SURVEYED.search(_words(name)) is not None


def _words(name: str) -> str:
    apart = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)
    return " ".join(re.findall(r"[a-z]+", plain_words(apart)))
