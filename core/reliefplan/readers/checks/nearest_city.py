"""Where on Earth an area is, in words. Offline, a map has no background to show it."""

import functools
import re
from importlib.resources import files
from typing import NamedTuple

import numpy as np
from babel.dates import get_timezone_location

from reliefplan.language import current_language
from reliefplan.model.values import Floats
from reliefplan.walks.straight_lines import great_circle_km

_CITY = re.compile(r"^\w\w\t([-+]\d\d)(\d\d)\d*([-+]\d\d\d)(\d\d)\d*\t(\S+)", re.MULTILINE)


class Landmark(NamedTuple):
    name: str
    km: float
    in_europe: bool


@functools.cache
def _cities() -> tuple[list[str], Floats]:
    """The time zone database places a main city in every country, and Babel translates them."""
    table = (files("tzdata") / "zoneinfo" / "zone.tab").read_text(encoding="utf-8")
    rows = [row for row in _CITY.findall(table) if not row[4].startswith("Antarctica")]
    points = [
        [int(degrees) + int(degrees[0] + minutes) / 60 for degrees, minutes in (row[:2], row[2:4])]
        for row in rows
    ]
    return [row[4] for row in rows], np.array(points)


def nearest_city(point: Floats) -> Landmark:
    zones, points = _cities()
    km = great_circle_km(point[None], points)[0]
    name = get_timezone_location(zones[km.argmin()], locale=current_language(), return_city=True)
    return Landmark(name, float(km.min()), zones[km.argmin()].startswith("Europe/"))
