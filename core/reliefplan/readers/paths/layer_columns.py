"""The kinds of line in a layer with no OpenStreetMap tags, from its columns."""

import functools
import re

from reliefplan.readers.cells import plain_words
from reliefplan.readers.paths.kind_names import (
    is_only_a_kind,
    sounds_blocked,
    sounds_closed,
    sounds_open,
    sounds_seasonal,
    sounds_unbuilt,
    use_of_name,
)
from reliefplan.readers.paths.layer_tags import Columns
from reliefplan.readers.paths.line_uses import BARRIERS, WALKED, Use

Reading = tuple[Use | None, str]
"""What a row's columns say that it is, if they say, and what they call it."""

_UNSAID: Reading = None, ""
_MOST_KINDS = 40
_KIND_HEADING = re.compile(r"class|type|kind|categ|fonction|function|nature|libelle|tipo")
_STATE_HEADING = re.compile(
    r"stat|etat|estado|situation|condition|damage|degat|passab|pra[ct]+icab|bridge|pont|ouvrage"
    r"|structure"
)
_NAME_HEADING = re.compile(r"name|\b(nom|nombre|nome|toponyme?|street|rue)\b")
_TEXT_HEADING = re.compile(r"\b(description|ref|id)\b")
_PASSABLE_HEADING = re.compile(r"^(passable|praticable|open|ouverte?)$")
_CLOSED_HEADING = re.compile(r"^(closed|blocked|impassable|fermee?|coupee?)$")
_FLAGS = Use.CLOSED, Use.TUNNEL_OR_VIADUCT, Use.FERRY
"""What a column of yes and no may be named after."""
_YES = "yes", "oui", "true", "t", "y", "o", "1"
_NO = "no", "non", "false", "f", "n", "0"


def name_column(columns: Columns) -> list[str] | None:
    """Of "admin1Name" and "Name", the shorter heading is likelier to be the line's own."""
    headings = [heading for heading in columns if _NAME_HEADING.search(plain_words(heading))]
    return columns[min(headings, key=len)] if headings else None


def kind_columns(columns: Columns) -> list[str]:
    """Return the columns that could say what kind each line is, the likeliest first."""
    ranks = {}
    for heading, values in columns.items():
        distinct, words = set(values) - {""}, plain_words(heading)
        by_heading = bool(_KIND_HEADING.search(words))
        is_free_text = _NAME_HEADING.search(words) or _TEXT_HEADING.search(words)
        if not 0 < len(distinct) <= _MOST_KINDS or (is_free_text and not by_heading):
            continue
        if by_heading or any(re.search(r"[^\W\d]", value) for value in distinct):
            says_much = not _STATE_HEADING.search(words) and any(map(use_of_name, distinct))
            ranks[heading] = says_much, by_heading
    return sorted(ranks, key=ranks.__getitem__, reverse=True)


def readings(
    columns: Columns, rows: int, kind_column: str | None, *, is_chosen: bool
) -> list[Reading]:
    """Read each row. Unless the planner chose `kind_column`, every column of kinds has a say."""
    others = [
        heading
        for heading in columns
        if heading != kind_column and not is_chosen and _KIND_HEADING.search(plain_words(heading))
    ]
    headings = [kind_column, *others] if kind_column else others
    said = [_column(heading, columns[heading], is_chosen=is_chosen) for heading in headings]
    found = [_agreed(row) for row in zip(*said, strict=True)] if said else [_UNSAID] * rows
    if not is_chosen and (names := name_column(columns)):
        by_name = {name: _by_name(name) for name in set(names)}
        found = [
            each if each[1] else by_name[name] for each, name in zip(found, names, strict=True)
        ]
    return found


def _column(heading: str, values: list[str], *, is_chosen: bool) -> list[Reading]:
    holds_kinds = is_chosen or _KIND_HEADING.search(plain_words(heading))
    uses = {v: use_of_name(v) if holds_kinds or is_only_a_kind(v) else None for v in set(values)}
    if heading == "subtype" and "road" in uses:  # Overture's routes by water are ferries
        uses["water"] = Use.FERRY
    return [(uses[value], value) for value in values]


@functools.lru_cache(maxsize=1024)
def _agreed(row: tuple[Reading, ...]) -> Reading:
    """Any column may rule a line out. But a bridge is not water for naming what it crosses."""
    is_path = any(use in WALKED for use, _kind in row)
    for use, kind in row:
        if use is Use.TUNNEL_OR_VIADUCT and all(each in (None, *WALKED) for each, _kind in row):
            return use, kind
        if use and use not in WALKED and not (is_path and use in BARRIERS):
            return use, kind
    kinds = [kind for use, kind in row if kind and use not in BARRIERS]
    return Use.DRAWN_LINE if is_path else None, next(iter(kinds), "")


def _by_name(name: str) -> Reading:
    """A name decides only if it is a bare kind. A doubtful one is listed as a kind of its own."""
    use = use_of_name(name)
    if use and is_only_a_kind(name):
        return use, name
    return None, "" if use is None or use in WALKED else name


def states(columns: Columns, rows: int) -> list[Reading]:
    """Return what columns such as `status` say: that a line is closed, a tunnel and so on."""
    found = [_UNSAID] * rows
    for heading, values in columns.items():
        said = {value: _state(heading, value) for value in set(values)} if _may_say(heading) else {}
        if any(said.values()):
            found = [
                (said[value], f"{heading}={value}")
                if said[value] and before[0] in (None, Use.TUNNEL_OR_VIADUCT)
                else before
                for value, before in zip(values, found, strict=True)
            ]
    return found


def said_to_be_open(columns: Columns, rows: int) -> list[str]:
    """Return for each row the state that says it can be passed, unless another says it cannot."""
    found, blocked = [""] * rows, set()
    for heading in filter(_may_say, columns):
        said = {value: _can_pass(heading, value) for value in set(columns[heading])}
        for row, value in enumerate(columns[heading]):
            if said[value]:
                found[row] = f"{heading}={value}"
            elif said[value] is False:
                blocked.add(row)
    return ["" if row in blocked else state for row, state in enumerate(found)]


def _can_pass(heading: str, value: str) -> bool | None:
    """Return None if the cell does not say."""
    if value.lower() in (*_YES, *_NO):
        if _PASSABLE_HEADING.search(plain_words(heading)):
            return value.lower() in _YES
        if _CLOSED_HEADING.search(plain_words(heading)):
            return value.lower() in _NO
        return False if use_of_name(heading) is Use.CLOSED and value.lower() in _YES else None
    return True if sounds_open(value) else False if sounds_blocked(value) else None


def _may_say(heading: str) -> bool:
    words = plain_words(heading)
    is_state = any(e.search(words) for e in (_STATE_HEADING, _PASSABLE_HEADING, _CLOSED_HEADING))
    return (is_state or use_of_name(heading) in _FLAGS) and not _NAME_HEADING.search(words)


def _state(heading: str, value: str) -> Use | None:
    use = use_of_name(heading)
    if use in _FLAGS and value.lower() in _YES:
        return use
    if value.lower() in (*_YES, *_NO):
        return Use.CLOSED if _can_pass(heading, value) is False else None
    if re.match(r"(not|non|pas) (?!passable|praticable)", plain_words(value)):
        return None
    if sounds_closed(value):
        return Use.CLOSED
    if (use := use_of_name(value)) in (Use.TUNNEL_OR_VIADUCT, Use.FERRY) and is_only_a_kind(value):
        return use
    return Use.NONE if sounds_unbuilt(value) else None


def seasonal_rows(columns: Columns, rows: int) -> list[bool]:
    is_seasonal = [False] * rows
    for heading, values in columns.items():
        says_so = {value for value in set(values) if sounds_seasonal(value)}
        if sounds_seasonal(heading):
            says_so |= {value for value in set(values) if value.lower() in _YES}
        if says_so:
            is_seasonal = [was or v in says_so for was, v in zip(is_seasonal, values, strict=True)]
    return is_seasonal
