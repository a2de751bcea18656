"""Nine places in two districts, from which to build lists with one kind of fault each."""

import csv
import io

from tests.readers.files import read, xlsx

NAMES = ["Aïn Sefra", "Bolo", "Cissé Kunda", "Dar Naim", "El Paso", "Fari", "Goz", "Hombo", "Iriba"]
PEOPLE = [812, 95, 2310, 447, 1268, 73, 655, 1904, 381]
LATITUDES = [round(13.51 + 0.031 * n, 3) for n in range(9)]
LONGITUDES = [round(2.11 + 0.027 * (n * 4 % 9), 3) for n in range(9)]
DISTRICTS = ["Tera"] * 4 + ["Say"] * 5
PLACES = [list(row) for row in zip(NAMES, PEOPLE, LATITUDES, LONGITUDES, strict=True)]
PLAIN = {"Village": NAMES, "Population": PEOPLE, "Latitude": LATITUDES, "Longitude": LONGITUDES}


def rows_of(columns):
    return [list(columns), *map(list, zip(*columns.values(), strict=True))]


def without(*headings):
    return {heading: cells for heading, cells in PLAIN.items() if heading not in headings}


def as_csv(rows):
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue()


def read_both(table, **options):
    """Read columns or rows as a CSV and as a workbook, which must agree."""
    rows = rows_of(table) if isinstance(table, dict) else table
    reading, other = read(as_csv(rows), **options), read(xlsx(List=rows), **options)
    assert (places(other), other.warnings) == (places(reading), reading.warnings)
    return reading


def places(reading):
    return [
        [each.name, each.population, round(each.latitude, 4), round(each.longitude, 4)]
        for each in reading.area.villages
    ]
