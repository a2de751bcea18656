"""Which headings and HXL tags stand for which role."""

import functools
import re

from reliefplan.readers.vocabulary import mentions, pattern, says, words_of

TAGGED, EXACT, LIKELY, POSSIBLE = 4, 3, 2, 1
COORDINATE_ROLES = ("latitude", "longitude", "position")

DISTRICT_LEVELS = ("<country>", "<region>", "<district>", "<subdistrict>", "<neighbourhood>")
ANY_DISTRICT = "(?:" + "|".join(DISTRICT_LEVELS) + r"|adm(?:in)?(?: level)? \d)"

_LONGITUDE = "(?:<longitude>|long)"
_UNIT = "( (<angle_unit>|<north>|<south>|<east>|<west>)){0,4}"
# Not every <name>: "nombre" is a name in Spanish, and a number in French.
_NO_COUNT = "<subgroup>|<not_a_count>|<kind>|<code>|name|nom|nome"

# For each role: whole headings, words that make it likely or possible, and words that rule it out.
_RULES = {
    "id": (
        "<code>|<place> ?<code>|<code> ?<place>",
        "<code>",
        "^<row_number>$",
        "<other_code>|<person>",
    ),
    "name": (
        "<name>|<place>|<place> ?<name>|<name> ?<place>",
        "<place>.* <name>|<name> .*<place>|^<name> <language>$",
        f"<name>|<name_hint>|<place>|{ANY_DISTRICT}",
        f"<code>|<people>|<households>|<latitude>|{_LONGITUDE}|<kind>|status|<person>|<candidate>",
    ),
    "population": (
        "(<total> ?)?<people>( ?<total>| <size>)?|<all_people>",
        "<people>|<group>",
        "^(<filler> )?(<total>|<sum>)$",
        _NO_COUNT,
    ),
    "households": (
        "(<total> )?<households>( <total>)?",
        "<households>",
        "",
        f"{_NO_COUNT}|<household_detail>",
    ),
    "latitude": (
        f"<latitude>{_UNIT}",
        "<latitude>",
        f"^(<coordinate> )?y( <coordinate>)?{_UNIT}$|^ycoord$|^(nord|norte)$",
        _LONGITUDE,
    ),
    "longitude": (
        f"{_LONGITUDE}{_UNIT}",
        "<longitude>|long$",
        f"^(<coordinate> )?x( <coordinate>)?{_UNIT}$|^xcoord$|^(est|este|leste)$",
        "<latitude>|how long",
    ),
    "position": (
        "<position>",
        f"<latitude>.* {_LONGITUDE}|{_LONGITUDE}.* <latitude>|^x y$",
        "<position_hint>",
        "<position_detail>",
    ),
    "candidate": ("(is )?(<place> )?<candidate>( <place>)?( <yes> <no>)?", "", "", ""),
    "capacity": ("(<storage> )?<capacity>( <storage>){0,2}", "<capacity>", "", ""),
    "cost": ("(<opening> )?<cost>( <opening>)?( <currency>)?", "<cost>", "", "<per_unit>"),
}

_HXL = re.compile(r"#[a-z]\w*(\s*\+\s*[a-z]\w*)*", re.IGNORECASE)
_PEOPLE_TAGS = {"population", "inneed", "affected", "targeted"}
AID_TAGS = ("#reached", "#beneficiary")
"""These count who got aid, or name their kind, and so are never taken for the people unasked."""
_PART_ATTRIBUTES = re.compile(r"f|m|i|children|infants|adolescents|adults|elderly|pct|age\w*")


@functools.lru_cache(maxsize=4096)
def heading_ranks(heading: str) -> dict[str, int]:
    """Return how surely a heading stands for each role that it may stand for."""
    words = words_of(heading)
    bare = " ".join(pattern("<filler>(?= )|<estimate>$").sub("", words).split())
    without_unit = words_of(heading.partition("(")[0])
    ranks = {}
    for role, (whole, likely, possible, never) in _RULES.items():
        if never and pattern(never).search(words):
            continue
        forms = [words, bare] + [without_unit] * (role in ("capacity", "cost"))
        if any(map(pattern(whole).fullmatch, forms)):
            ranks[role] = EXACT
        elif likely and pattern(likely).search(words):
            ranks[role] = LIKELY
        elif possible and pattern(possible).search(words):
            ranks[role] = POSSIBLE
    if mentions("<households>", heading):
        # "Population (households)" counts households, and "household population" counts people.
        of_people = mentions("<households> .*<people>|<people> (.* )?<narrowing>", heading)
        ranks.pop("households" if of_people else "population", None)
    if "id" in ranks and heading.startswith("_"):  # a number given by the survey's server
        ranks["id"] = POSSIBLE
    if ranks.keys() & {"latitude", "longitude"}:
        ranks.pop("position", None)
    return ranks


def is_tag(text: str) -> bool:
    return _HXL.fullmatch(text) is not None


def tag_ranks(tag: str) -> dict[str, int]:
    """Return the role of an HXL hashtag with its attributes, such as #geo+lat."""
    hashtag, *rest = re.findall(r"\w+", tag.lower()) or [""]
    attributes = set(rest)
    if hashtag == "geo":
        for attribute, role in ("lat", "latitude"), ("lon", "longitude"), ("coord", "position"):
            if attribute in attributes:
                return {role: TAGGED}
    if hashtag in _PEOPLE_TAGS or f"#{hashtag}" in AID_TAGS:
        role = "households" if attributes & {"hh", "households"} else "population"
        if not any(map(_PART_ATTRIBUTES.fullmatch, attributes)):
            return {role: TAGGED if hashtag in _PEOPLE_TAGS else POSSIBLE}
    if re.fullmatch(r"loc|adm\d", hashtag) and "type" not in attributes:
        role = "id" if attributes & {"code", "id", "pcode"} else "name"
        return {role: TAGGED if hashtag == "loc" else POSSIBLE}
    return {"capacity": TAGGED} if hashtag == "capacity" else {}


def names_only_a_position(heading: str) -> bool:
    """Whether it is like "Site latitude" or "Y", and unlike "Latitude of the old site"."""
    plain = (
        f"<latitude>|{_LONGITUDE}|<position>|<position_hint>|<coordinate>|<angle_unit>|[xy]coord"
        "|<north>|<south>|<place>|<filler>|<neutral>"
    )
    may_be_nearby = mentions("<service>|towns?|ville", heading)
    return not may_be_nearby and not pattern(plain).sub("", words_of(heading)).strip()


def without_axis(heading: str) -> str:
    """Return what the headings of a latitude and of its longitude have in common."""
    axis = f"<latitude>|{_LONGITUDE}|[xy]|[xy]coord|<north>|<south>|<east>|<west>"
    return " ".join(pattern(axis).sub("", words_of(heading)).split())


def names_the_negative_side(heading: str, axis: str) -> bool:
    """Whether a heading says south or west of its axis, as "Longitude (°W)" does."""
    name, side = ("<latitude>", "<south>") if axis == "latitude" else (_LONGITUDE, "<west>")
    units = "( <angle_unit>| <filler>){0,4}"
    after = f"(.* )?({name}|x|y){units} {side}{units}"
    return says(f"{after}|(<angle_unit> |<filler> ){{0,4}}{side} {name}{units}", heading)


def names_longitude_first(heading: str) -> bool:
    return mentions(f"{_LONGITUDE}.* <latitude>|x y", heading)
