"""Write Fable Valley, the made-up district of docs/walk-through.md, into data/examples.

python -m tools.made_up_district

Places are laid out in km west and north of the middle bridge.
"""

import json
from datetime import datetime
from itertools import combinations
from pathlib import Path

import numpy as np
import shapely
import xlsxwriter
from numpy.typing import NDArray

EXAMPLES = Path(__file__).parents[1] / "data" / "examples"
VILLAGES_FILE = EXAMPLES / "Fable Valley (made up).xlsx"
ROADS_FILE = EXAMPLES / "Fable Valley roads.geojson"
MIDDLE_BRIDGE = np.array([-25.0, 2.0])  # longitude and latitude, in the open Atlantic

Points = NDArray[np.float64]

_SEED = 68  # one at which closing the middle bridge moves just one of six centres
_KM_PER_DEGREE = 111.2
_BRIDGES = {"North Bridge": 7.5, "Middle Bridge": 0.0, "South Bridge": -7.5}  # km north
_HALF_A_BRIDGE_KM = 0.35
_VILLAGE_COUNT = 48
# Not drawn at random, so that a centre beside the middle bridge serves both banks.
_BY_THE_BRIDGE = {
    "Teapot Market": (-1.5, 0.2, 1180),
    "Spoon Landing": (1.7, 0.6, 520),
    "Saucer Green": (2.7, -1.3, 430),
    "Kettle Bank": (3.2, 1.9, 380),
}
_FIRST_WORDS = ("Button", "Candle", "Thimble", "Marble", "Pillow", "Ribbon", "Whistle", "Pocket")
_SECOND_WORDS = ("Hill", "Wells", "Cross", "Grove", "Field", "Rock")


def river_west_km(north_km: Points | float) -> Points:
    return np.asarray(1.3 * np.sin(north_km / 2.4) + 0.12 * north_km)


def made_up_villages(random: np.random.Generator) -> tuple[list[str], Points, list[int]]:
    """Return the villages' names, positions and people."""
    spots = [np.array(each[:2]) for each in _BY_THE_BRIDGE.values()]
    while len(spots) < _VILLAGE_COUNT:
        spot = random.uniform([-12, -8.5], [12, 8.5])
        is_dry = abs(spot[0] - river_west_km(spot[1])) > 1.3
        if is_dry and np.linalg.norm(spots - spot, axis=1).min() > 2:
            spots.append(spot)
    count = _VILLAGE_COUNT - len(_BY_THE_BRIDGE)
    names = [f"{first} {second}" for first in _FIRST_WORDS for second in _SECOND_WORDS]
    people = random.lognormal(5.45, 0.6, count).round().astype(int).tolist()
    return (
        [*_BY_THE_BRIDGE, *random.permutation(names)[:count].tolist()],
        np.array(spots),
        [*(each[2] for each in _BY_THE_BRIDGE.values()), *people],
    )


def bridge_ends(north_km: float) -> Points:
    middle = np.array([river_west_km(north_km), north_km])
    return middle + np.array([[-_HALF_A_BRIDGE_KM, 0], [_HALF_A_BRIDGE_KM, 0]])


def winding(start: Points, end: Points, random: np.random.Generator) -> Points:
    along = np.linspace(0, 1, 7)[:, None]
    sideways = (end - start)[::-1] * [-1, 1]
    bend, wiggle = random.normal(0, [0.07, 0.04])
    offset = bend * np.sin(np.pi * along) + wiggle * np.sin(2 * np.pi * along)
    return start + along * (end - start) + offset * sideways


def tracks(stops: Points, river: Points, random: np.random.Generator) -> list[Points]:
    """Join two stops unless a third lies roughly between them, or the river does."""
    apart = np.linalg.norm(stops[:, None] - stops, axis=2)
    lines = [
        winding(stops[one], stops[other], random)
        for one, other in combinations(range(len(stops)), 2)
        if (apart[one] ** 3 + apart[other] ** 3).min() >= apart[one, other] ** 3
    ]
    return [
        line for line in lines if not shapely.LineString(river).intersects(shapely.LineString(line))
    ]


def in_degrees(points: Points) -> list[list[float]]:
    degrees: list[list[float]] = (
        (MIDDLE_BRIDGE + points * [-1, 1] / _KM_PER_DEGREE).round(4).tolist()
    )
    return degrees


def write_roads(spots: Points, random: np.random.Generator) -> None:
    north = np.linspace(-12, 12, 97)
    river = np.column_stack([river_west_km(north), north])
    bridges = {name: bridge_ends(north_km) for name, north_km in _BRIDGES.items()}
    lines = [("river", "Fable River", river)]
    lines += [("bridge", name, ends) for name, ends in bridges.items()]
    stops = np.vstack([spots, *bridges.values()])
    lines += [("track", "", line) for line in tracks(stops, river, random)]
    features = ",\n".join(
        json.dumps(
            {
                "type": "Feature",
                "properties": {"type": kind, "name": name},
                "geometry": {"type": "LineString", "coordinates": in_degrees(line)},
            },
            separators=(",", ":"),
        )
        for kind, name, line in lines
    )
    start = '{"type":"FeatureCollection","description":"Made up. These lines do not exist.",'
    ROADS_FILE.write_text(f'{start}"features":[\n{features}\n]}}\n', "utf-8", newline="\n")


def write_villages(names: list[str], spots: Points, people: list[int]) -> None:
    """Write the list as an office would keep it: with a title, spare columns and a total."""
    rows: list[list[object]] = []
    for name, spot, count in sorted(zip(names, spots, people, strict=True)):
        ward = "Sunrise" if spot[0] < river_west_km(spot[1]) else "Sunset"
        longitude, latitude = in_degrees(spot[None])[0]
        can_host = "yes" if count >= 250 else "no"
        code = f"FV{len(rows) + 1:03}"
        rows.append([code, name, ward, round(count / 5), count, latitude, longitude, can_host])
    headings = ["Code", "Village", "Ward", "Households", "Individuals"]
    headings += ["Latitude", "Longitude", "Candidate"]
    with xlsxwriter.Workbook(VILLAGES_FILE) as book:
        book.set_properties({"created": datetime(2026, 1, 1)})  # the same bytes at every run
        sheet, bold = book.add_worksheet("Villages"), book.add_format({"bold": True})
        sheet.set_column(0, len(headings) - 1, 14)
        sheet.write(0, 0, "Fable Valley: made-up villages, for practice only", bold)
        sheet.write_row(2, 0, headings, bold)
        for number, row in enumerate(rows, 3):
            sheet.write_row(number, 0, row)
        households = sum(round(count / 5) for count in people)
        sheet.write_row(len(rows) + 3, 1, ["Total", "", households, sum(people)], bold)


def main() -> None:
    random = np.random.default_rng(_SEED)
    names, spots, people = made_up_villages(random)
    write_villages(names, spots, people)
    write_roads(spots, random)


if __name__ == "__main__":
    main()
