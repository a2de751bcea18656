"""What a line means to a walker, from what a layer with no OpenStreetMap tags calls it."""

import re

from reliefplan.readers.cells import plain_words
from reliefplan.readers.paths.line_uses import Use


def _any_of(*patterns: str) -> re.Pattern[str]:
    return re.compile(rf"\b({'|'.join(patterns)})s?\b")


_CLOSED = _any_of(
    *("collapsed", "destroyed", "impassable", "unpassable", "not passable", "washed (out|away)"),
    *("broken(?= bridge| road| down|$)", "effondree?", "detruite?", "impraticable", "emportee?"),
    *("non praticable", "coupee?", "destruid[oa]", "colapsad[oa]", "intransitable"),
)
_SHUT = _any_of("closed", "blocked", "fermee?", "bloquee?", "barree?", "cerrad[oa]")
_FLOODED = _any_of("flooded", "submerged", "under ?water", "inondee?", "submergee?")
_STREET_NAMES = _any_of("^(rue|avenue|boulevard|place|quai) (de|du|des|d)")
_CORRIDORS = _any_of(
    "(power ?line|pipeline|transmission|cable|electricity)( line)? (route|way|transport)",
    "road reserve",
)
_NOT_BUILT = _any_of("proposed", "planned", "construction", "en projet", "projetee")
_STREETS = _any_of(
    *("street", "avenue", "boulevard", "drive", "lane", "(?<!rail )(?<!motor )road", "rue"),
    *("quai", "allee", "impasse", "promenade", "calle", "avenida", "rua"),
)
_FERRIES = _any_of("ferry", "ferrie", "bac", "boat", "pirogue", "balsa")
_FOR_VEHICLES = _any_of(
    *("rail", "railway", "railroad", "tram", "tramway", "chemins? de fer", "voies? ferree"),
    *("ferroviaire", "ferrocarril", "ferrovia", "vias? ferrea", "motorway", "autoroute"),
)
_TUNNELS = _any_of("tunn?el", "viaduct", "viaduc")
_PATHS = _any_of(
    *("track", "path", "trail", "bridge", "crossing", "ford", "footway", "footpath", "footbridge"),
    *("highway", "walk", "way", "towpath", "rd", "rds", "transport", "transportation"),
    *("route", "routier", "routiere", "piste", "sentier", "chemin", "pont", "passerelle", "gue"),
    *("voie", "voirie", "camino", "carretera", "estrada", "via", "rodovia"),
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
_CLIFFS = _any_of("cliff", "escarpment", "falaise", "escarpement", "acantilado")
_WALLS = _any_of("wall", "fence", "mur", "cloture")
# "Cité du Lac" is named after water, and is none.
_WATER = _any_of(
    *(
        f"(?<!du )(?<!de la ){word}"
        for word in (
            *("river", "stream", "canal", "lake", "waterway", "water", "watercourse", "wadi"),
            *("reservoir", "coast", "coastline", "shoreline", "oued", "riviere", "fleuve", "lac"),
            *("cours d eau", "plans? d eau", "ruisseau", "marigot", "h[yi]dro[a-z]*", "rio"),
            *("waterbody", "waterbodie", "pond", "lagoon", "sea", "ocean", "etang", "lagune"),
            *("lago", "laguna", "traits? de cote"),
        )
    )
)
_LAND = _any_of("coast", "coastline", "shoreline", "island", "land", "ile", "littoral")
_SEASONAL = _any_of(
    *("seasonal", "intermit[a-z]*", "ephemeral", "temporary", "non perennial", "wadi", "oued"),
    *("temporaire", "saisonni[a-z]*", "non permanent"),
)
_SURVEYED = _any_of(
    "drawn", "hand", "survey", "surveyed", "gps", "added", "shortcut", "ajout", "scratch"
)
_DIVISIONS = _any_of("district", "commune", "region", "province", "departement", "countie", "ward")
_PLACES = _any_of("village", "settlement", "localite", "site", "school", "ecole")
_FRAMES = _any_of(
    *("cloud", "nuage", "area of interest", "aoi", "not analy[sz]ed", "zone d analyse", "source"),
    *("(analysis|image) (extent|footprint)", "admin[a-z]*"),
)
_OUTLINES = _any_of("extent", "footprint", "emprise", "boundary", "boundarie", "limite")
_HAZARDS = _any_of(
    *("flood", "flooded", "water", "in[ou]ndation", "inondee?", "eau", "crue", "landslide"),
    *("glissement", "closure", "closed"),
)
_OPEN = _any_of(
    *("(re ?)?open(ed)?", "passable", "repaired", "intact", "undamaged", "no (visible )?damage"),
    *("not damaged", "ok", "(re?)?ouverte?", "praticable", "reparee?", "retablie?", "intacte"),
    "accessible",
)
_NOT_YET_OR_NO_MORE = _any_of(
    *("not?", "non", "pas", "un", "never", "plus", "was", "be", "being", "will", "sera", "etre")
)
_QUALITIES = _any_of("main", "major", "minor", "small", "permanente?", "perennial", "line", "ligne")

# The first that a name holds decides: "Ferry Road" is a street, and "Planned road" is not.
_USES = (
    (_STREET_NAMES, Use.DRAWN_LINE),
    (_CORRIDORS, Use.NONE),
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
    words = _words(re.sub(r"(?i)aoi\d+", "", name))  # Copernicus has this in every layer's name
    is_bare_outline = _OUTLINES.search(words) and not _HAZARDS.search(words)
    is_background = _PLACES.fullmatch(words) or sounds_like_divisions(name)
    return bool(_FRAMES.search(words) or is_bare_outline or is_background)


def sounds_like_divisions(name: str) -> bool:
    """Whether a layer's name is such as "Districts", and not such as "District roads"."""
    return _DIVISIONS.fullmatch(_words(name)) is not None


def sounds_open(state: str) -> bool:
    """Whether a state is such as "Passable", and not such as "No longer passable"."""
    rest, count = _OPEN.subn("", _words(state))
    return count > 0 and not _NOT_YET_OR_NO_MORE.search(rest) and not sounds_blocked(state)


def sounds_blocked(state: str) -> bool:
    """Whether a state has any word, such as "flooded", that speaks against passing."""
    return any(each.search(_words(state)) for each in (_SHUT, _CLOSED, _FLOODED))


def sounds_closed(state: str) -> bool:
    """Whether a state is such as "Closed", and not such as "Closed to trucks" or "Repaired"."""
    words = _words(state)
    is_mended = _OPEN.match(words)
    return bool(_SHUT.fullmatch(words) or (_CLOSED.search(words) and not is_mended))


def sounds_surveyed(name: str) -> bool:
    return _SURVEYED.search(_words(name)) is not None


def _words(name: str) -> str:
    apart = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name)
    return " ".join(re.findall(r"[a-z]+", plain_words(apart)))
