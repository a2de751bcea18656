"""Latitudes and longitudes as people write them."""

import re
from fractions import Fraction
from typing import Literal, NamedTuple

from reliefplan.readers.cells import Cell
from reliefplan.readers.values.numbers import western_digits

Axis = Literal["latitude", "longitude"]

_HEMISPHERES: dict[str, tuple[Axis, int]] = {
    "n": ("latitude", 1),
    "s": ("latitude", -1),
    "e": ("longitude", 1),
    "w": ("longitude", -1),
    "o": ("longitude", -1),  # ouest
}
_SIDE = r"(?:north|nord|norte|south|sud|sur|sul|east|este|est|west|ouest|oeste|[nsewo])"
_SYMBOLS = str.maketrans(
    {**dict.fromkeys("º˚⁰", "°"), **dict.fromkeys("’‘′´`", "'"), **dict.fromkeys("”“″", '"')}
)
_FRACTION = r"(?:[.,]\d+)?"
_ANGLE = re.compile(
    rf"""(?P<before>{_SIDE})?\ ?(?P<sign>[-+])?\ ?
    (?P<degrees>\d{{1,3}}{_FRACTION})
    (?:(?:\ ?[°:]\ ?|\ )(?P<minutes>\d\d?{_FRACTION})
        (?:(?:\ ?[':]\ ?|\ )(?P<seconds>\d\d?{_FRACTION})(?:\ ?")?|\ ?')?
    |\ ?°)?
    \ ?(?P<after>{_SIDE})?""",
    re.VERBOSE | re.ASCII,
)
_PLAIN = re.compile(r"-?\d{1,3}\.\d{1,20}", re.ASCII)
_LETTERED = re.compile(r"(\d) ?d ?(\d[\d.,]*) ?m(?: ?(\d[\d.,]*) ?s)?")
_LONGEST = 200

_DECIMAL = r"[-+]?\d+[.,]\d+(?:e-\d+)?"
_ANY_NUMBER = r"[-+]?\d+(?:\.\d+)?(?:e[-+]?\d+)?"
_WELL_KNOWN_TEXT = re.compile(
    r"(?:srid=4326;)?(?:point|inside) ?z? ?\( ?(\S+) ([^\s)]+)(?: [^\s)]+)? ?\)"
)
_PAIRS = [
    re.compile(pattern)
    for pattern in (
        rf"({_DECIMAL}) ({_DECIMAL})(?: {_ANY_NUMBER}){{0,2}}",  # ODK adds altitude and accuracy
        rf"({_ANY_NUMBER}) ({_ANY_NUMBER}) {_DECIMAL} {_DECIMAL}",
        r"([^;/|]+)[;/|]([^;/|]+)",
        rf"([^a-z]+{_SIDE})[ ,]*([^a-z]+{_SIDE})",
        rf"({_SIDE}[^a-z]+?)[ ,]*({_SIDE}[^a-z]+)",
        r"([^,]+(?:,\d[^,]*)?), ([^,]+(?:,\d[^,]*)?)",
        rf"([^,]*[.°][^,]*),([^,]*[.°][^,]*)(?:,{_ANY_NUMBER})?",
        r"""([-+]?\d[^°]*°(?:[^°]*['"])?) ([-+]?\d[\d.,]*°[^°]*)""",
    )
]


class Angle(NamedTuple):
    degrees: float
    axis: Axis | None
    """Known if the text names a hemisphere."""


def _tidy(text: str) -> str:
    if len(text) > _LONGEST:
        return ""
    tidy = " ".join(western_digits(text).translate(_SYMBOLS).lower().split())
    return _LETTERED.sub(r"\1°\2'\3", tidy).replace("''", '"').removeprefix("'")


def parse_angle(cell: Cell) -> Angle | None:
    """Read decimal degrees, or degrees, minutes and seconds. Return None for anything else."""
    if isinstance(cell, float):
        return Angle(cell, None)
    if _PLAIN.fullmatch(cell):
        return Angle(float(cell), None)
    text = _tidy(cell)
    if re.fullmatch(r"[-+]?\d(?:[.,]\d+)?e[-+]\d\d?", text, re.ASCII):
        return Angle(float(text.replace(",", ".")), None)
    match = _ANGLE.fullmatch(text)
    if match is None or (match["before"] and match["after"]):
        return None
    written = [part for part in match.group("degrees", "minutes", "seconds") if part]
    parts = [Fraction(part.replace(",", ".")) for part in written]
    # Rounding leaves 60 seconds in real files.
    if not all(map(str.isdigit, written[:-1])) or any(p >= 60 for p in parts[1:2]):
        return None
    if any(seconds > 60 for seconds in parts[2:]):
        return None
    side = match["before"] or match["after"]
    axis, sign = _HEMISPHERES[side[0]] if side else (None, -1 if match["sign"] == "-" else 1)
    if match["sign"] == "-" and sign > 0:
        return None
    # Exact fractions, so that 16°54'45" is the very same number as 16.9125.
    return Angle(sign * float(sum(part / 60**power for power, part in enumerate(parts))), axis)


def split_position(text: str, *, longitude_first: bool = False) -> tuple[str, str] | None:
    """Return the latitude and the longitude of a cell that holds both, still as text."""
    tidy = _tidy(text)
    if point := _WELL_KNOWN_TEXT.fullmatch(tidy):
        return point[2], point[1]
    for pattern in _PAIRS:
        if pair := pattern.fullmatch(tidy.strip("()[] ")):
            first, second = pair[1].strip(), pair[2].strip()
            return (second, first) if longitude_first else (first, second)
    return None
