"""How reading time grows with the file. Run `python -m benchmarks.reading`."""

import io
import json
import time
from collections.abc import Callable

import numpy as np
import xlsxwriter

from reliefplan.readers import ReadOptions, Source, read_area

SIZES = 5_000, 10_000, 20_000
SITES = 500
HEADINGS = "id", "name", "population", "latitude", "longitude", "candidate"

Rows = list[tuple[str, str, int, float, float, str]]


def made_up_rows(count: int) -> Rows:
    random = np.random.default_rng(count)
    spots = random.uniform((14, -17), (15, -16), (count, 2)).round(5).tolist()
    people = random.integers(20, 3000, count).tolist()
    return [
        (f"V{k}", f"Village {k}", people[k], spots[k][0], spots[k][1], "yes" if k < SITES else "no")
        for k in range(count)
    ]


def as_csv(rows: Rows) -> list[Source]:
    lines = (",".join(map(str, row)) for row in (HEADINGS, *rows))
    return [Source("list.csv", "\n".join(lines).encode("utf-8"))]


def as_geojson(rows: Rows) -> list[Source]:
    features = [
        {
            "type": "Feature",
            "properties": dict(zip(HEADINGS, row, strict=True)),
            "geometry": {"type": "Point", "coordinates": [row[4], row[3]]},
        }
        for row in rows
    ]
    content = json.dumps({"type": "FeatureCollection", "features": features})
    return [Source("list.geojson", content.encode("utf-8"))]


def as_workbook(rows: Rows) -> list[Source]:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        sheet = book.add_worksheet()
        for down, row in enumerate((HEADINGS, *rows)):
            sheet.write_row(down, 0, row)
    return [Source("list.xlsx", content.getvalue())]


def with_matrix(rows: Rows) -> list[Source]:
    km = np.random.default_rng(0).uniform(0, 99, (len(rows), SITES)).round(2).tolist()
    lines = [",".join(["km", *(row[0] for row in rows[:SITES])])]
    lines += [",".join([row[0], *map(str, walks)]) for row, walks in zip(rows, km, strict=True)]
    return [*as_csv(rows), Source("km.csv", "\n".join(lines).encode("utf-8"))]


def seconds_to_read(write: Callable[[Rows], list[Source]], count: int) -> float:
    villages, *matrix = write(made_up_rows(count))
    start = time.process_time()
    read_area(villages, None, matrix[0] if matrix else None, ReadOptions())
    return time.process_time() - start


def main() -> None:
    seconds_to_read(as_csv, SITES)  # the first reading also loads libraries
    print("Processor seconds for", *SIZES, "villages")
    for write in as_csv, as_geojson, as_workbook, with_matrix:
        seconds = [seconds_to_read(write, count) for count in SIZES]
        growth = seconds[-1] / seconds[0]
        print(write.__name__, *(f"{each:.1f}" for each in seconds), f"(grows {growth:.1f} times)")


if __name__ == "__main__":
    main()
