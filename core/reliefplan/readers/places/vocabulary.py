"""Which headings and HXL tags stand for which role, in English and French."""

import functools
import re

from reliefplan.readers.cells import plain_words

TAGGED, EXACT, LIKELY, POSSIBLE = 4, 3, 2, 1

_PLACE = (
    "(villages?|sites?|settlements?|localit(y|e|ies|es)|locations?|places?|lieu|communit(y|ies)"
    "|communaute|camps?|hamlet|hameau|towns?|ville|loc|schools?|ecoles?|facility|clinic"
    "|cent(re|er)|etablissement|structure|warehouse|entrepot)"
)
_CODE = "(id|p ?code|code|identifiant|identifier|ref|reference|ssid)"
_NAME = "(name|nom|libelle)"
_PEOPLE = (
    "(populations?|pop|popn|habitants?|hab|inhabitants|individuals?|individus?|ind|indiv|people"
    "|persons?|personnes?|residents|effectifs?)"
)
_GROUP = (
    "(beneficiar(y|ies)|beneficiaires?|idps?|pdi|deplaces|refugees|refugies|returnees|pin"
    "|caseload|affected|in ?need)"
)
_HOUSEHOLDS = "(households?|hhs?|menages?|famil(y|ies|les?)|foyers?)"
_LATITUDE, _LONGITUDE = "(latitude|lat|northing)", "(longitude|long?|lng|easting)"
_UNIT = "( (dd|dms|deg|degre(e?s)?|decimal|decimaux|wgs 84|utm|m|n|s|e|w|o|x|y))*"
_FILLER = re.compile(
    r"\b(number|num|nb|nbr|nbre|nombre|no|n|count|of|the|de|du|des|d|la|le|l|in|en"
    r"|estimated|estimee?|est|gps|geo)\b (?=.)|(?<=.) \b(count|estimated|estimee?|estimate)$"
)
_PART_OF_THE_PEOPLE = (
    "%|percent|percentage|pct|pourcentage|share|rate|taux|ratio|density|densite|growth|males?"
    "|females?|m|f|h|men|women|hommes?|femmes?|masculine?|feminine?|boys|girls|garcons|filles"
    "|child|children|enfants?|under|over|moins|aged?|ans|years|elderly|disabled|pregnant|per|par"
    "|average|avg|mean|moyenne?|source|date|type|group|contact|focal|thousands?|milliers|000"
    "|millions?|name|nom|id|code"
)

# For each role: whole headings, words that make it likely or possible, and words that rule it out.
_RULES = {
    "id": (
        f"{_CODE}|{_PLACE} ?{_CODE}|{_CODE} ?{_PLACE}",
        _CODE,
        "^(no|n|num|numero|number|fid|objectid|uuid|key|index)$",
        "postal|zip|phone|device|enumerator|enqueteur",
    ),
    "name": (
        f"{_NAME}|{_PLACE}|{_PLACE} ?{_NAME}|{_NAME} ?{_PLACE}",
        f"{_PLACE}.* {_NAME}|{_NAME} .*{_PLACE}|^{_NAME} (en|fr|ar)$",
        f"{_NAME}|{_PLACE}|adm(in)? [1-5]|commune|quartier|ward",
        f"{_CODE}|{_PEOPLE}|{_HOUSEHOLDS}|{_LATITUDE}|{_LONGITUDE}|type|status|chief|chef"
        "|enumerator|enqueteur|respondent|contact|candidate?",
    ),
    "population": (
        f"(total ?|tot )?{_PEOPLE}( ?totale?| tot| size)?",
        f"{_PEOPLE}|{_GROUP}",
        "^total$",
        f"{_PART_OF_THE_PEOPLE}|{_HOUSEHOLDS}",
    ),
    "households": (
        f"(total )?{_HOUSEHOLDS}( total)?",
        _HOUSEHOLDS,
        "",
        f"{_PART_OF_THE_PEOPLE}|size|taille|head|headed|chef",
    ),
    "latitude": (
        f"{_LATITUDE}{_UNIT}",
        _LATITUDE,
        f"^(point |coord |coordonnee |utm )?y( coord| coordinate)?{_UNIT}$|^ycoord$|^nord$",
        _LONGITUDE,
    ),
    "longitude": (
        f"{_LONGITUDE}{_UNIT}",
        "longitude|lon|lng|easting|long$",
        f"^(point |coord |coordonnee |utm )?x( coord| coordinate)?{_UNIT}$|^xcoord$|^est$",
        f"{_LATITUDE}|how",
    ),
    "position": (
        "geometry|geom|wkt|geopoint|gps|position|coordinates|coordonnees( gps)?|coords|latlo?ng?",
        f"{_LATITUDE}.* {_LONGITUDE}|{_LONGITUDE}.* {_LATITUDE}|^x y$",
        "gps|geopoint|coordinates|coordonnees|geolocation|location|localisation|point",
        "altitude|precision|accuracy",
    ),
    "candidate": ("(is )?(site )?candidate?( site)?( yes no| oui non)?", "", "", ""),
    "capacity": (
        "(site |storage )?(capacity|capacite)( site| stockage)?( units| unites)?",
        "capacity|capacite",
        "",
        "",
    ),
    "cost": (
        "(site |opening |total )?(cost|cout)( site| ouverture| total)?( usd| eur| xof| f?cfa)?",
        "costs?|couts?",
        "",
        "per|par|unit|unitaire",
    ),
}
_COMPILED = {
    role: (re.compile(whole), *(re.compile(rf"\b(?:{words or '(?!)'})\b") for words in others))
    for role, (whole, *others) in _RULES.items()
}

_HXL = re.compile(r"#[a-z]\w*(\s*\+\s*[a-z]\w*)*", re.IGNORECASE)
_PEOPLE_TAGS = {"population", "inneed", "affected", "targeted", "reached", "beneficiary"}
_PART_ATTRIBUTES = re.compile(r"f|m|i|children|infants|adolescents|adults|elderly|pct|age\w*")


def heading_words(heading: str) -> str:
    return plain_words(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading[:300]))


@functools.lru_cache(maxsize=4096)
def heading_ranks(heading: str) -> dict[str, int]:
    """Return how surely a heading stands for each role that it may stand for."""
    words = heading_words(heading)
    # Kobo and ODK put a question's groups before it: "village_info/population".
    question = heading_words(heading.rpartition("/")[2]) if " " not in heading else words
    without_unit = heading_words(heading.partition("(")[0])
    ranks = {}
    for role, (whole, likely, possible, never) in _COMPILED.items():
        own = words if role in ("latitude", "longitude", "position") else question
        if never.search(own):
            continue
        forms = [own, _FILLER.sub("", own)] + [without_unit] * (role in ("capacity", "cost"))
        if any(map(whole.fullmatch, forms)):
            ranks[role] = EXACT
        elif likely.search(own):
            ranks[role] = LIKELY
        elif possible.search(own):
            ranks[role] = POSSIBLE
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
    if hashtag in _PEOPLE_TAGS and not any(map(_PART_ATTRIBUTES.fullmatch, attributes)):
        role = "households" if attributes & {"hh", "households"} else "population"
        return {role: TAGGED}
    if re.fullmatch(r"loc|adm\d", hashtag) and "type" not in attributes:
        role = "id" if attributes & {"code", "id"} else "name"
        return {role: TAGGED if hashtag == "loc" else POSSIBLE}
    return {"capacity": TAGGED} if hashtag == "capacity" else {}


def names_the_negative_side(heading: str) -> bool:
    """Whether a heading says south or west, as "Longitude (°W)" does, and not the other side."""
    words = set(heading_words(heading).split())
    negative = words & {"s", "south", "sud", "w", "o", "west", "ouest"}
    return bool(negative) and not words & {"n", "north", "nord", "e", "east", "est"}


def names_longitude_first(heading: str) -> bool:
    return bool(re.search(rf"\b{_LONGITUDE}.* {_LATITUDE}\b|\bx y\b", heading_words(heading)))
