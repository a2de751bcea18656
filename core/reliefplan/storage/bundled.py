"""The areas that come with Reliefplan."""

import csv
import functools
from dataclasses import replace
from pathlib import Path

import numpy as np

from reliefplan.model import Area, Site, Village

_PACKAGE = Path(__file__).resolve().parents[1]
# A wheel carries the app's files inside the package; a checkout has them at its top.
APP_FOLDER = _PACKAGE / "_app" if (_PACKAGE / "_app").is_dir() else _PACKAGE.parents[1]
DATA_FOLDER = APP_FOLDER / "data"

TITLES = {
    "koul": "Koul",
    "mbayene": "Mbayene",
    "mont-rolland": "Mont-Rolland",
    "sandiara": "Sandiara",
    "notto-gouye-diama": "Notto Gouye Diama",
    "taiba-ndiaye": "Taïba Ndiaye",
    "thienaba": "Thiénaba",
    "koul-all": "Koul (83 sites)",
}

CENSUS_PEOPLE = {
    "koul": 32_003,
    "koul-all": 32_003,
    "mont-rolland": 17_439,
    "sandiara": 38_333,
    "notto-gouye-diama": 34_036,
    "taiba-ndiaye": 36_721,
    "thienaba": 33_918,
}
_CENSUS_CREDIT = "ClimatSen, d'après ANSD (RGPH-5 2023), CC BY 4.0"
_THESIS_CREDIT = "Džubur (2013); Tricoire, Graf & Gutjahr (2012)"


@functools.cache
def bundled_area(key: str) -> Area:
    """Return the area with this key in TITLES."""
    rows = _rows(key.removesuffix("-all"))
    villages = [
        Village(
            row["id"],
            row["name"],
            float(row["population"]),
            *(float(row[axis]) for axis in ("latitude", "longitude") if axis in row),
        )
        for row in rows
    ]
    sites = [
        Site.in_village(village)
        for village, row in zip(villages, rows, strict=True)
        if key.endswith("-all") or row.get("candidate") != "no"
    ]
    if key in CENSUS_PEOPLE:
        return Area(TITLES[key], villages, sites, credit=_CENSUS_CREDIT)
    walks = {row["id"]: row for row in _rows(f"{key}-distances-km")}
    matrix = np.array([[float(walks[v.id][site.id]) for site in sites] for v in villages])
    return Area(TITLES[key], villages, sites, matrix, _THESIS_CREDIT)


def _rows(stem: str) -> list[dict[str, str]]:
    with (DATA_FOLDER / "areas" / f"{stem}.csv").open(encoding="utf-8", newline="") as source:
        return list(csv.DictReader(source))


def bundled_key(area: Area) -> str | None:
    """Return an area's key if it is a bundled one, unchanged but for routed walks."""
    named = (key for key, title in TITLES.items() if title == area.name)
    return next((key for key in named if bundled_area(key) == _unrouted(area)), None)


def _unrouted(area: Area) -> Area:
    return area if area.routes is None else replace(area, routes=None)
