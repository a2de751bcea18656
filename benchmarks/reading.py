"""How reading grows with the file, and large files. Run `python -m benchmarks.reading`."""

import io
import json
import multiprocessing
import tempfile
import threading
import time
import zipfile
from collections.abc import Callable
from pathlib import Path

import numpy as np
import psutil
import xlsxwriter

from reliefplan.model import InputError
from reliefplan.readers import ReadOptions, Source, read_area

SIZES = 5_000, 10_000, 20_000
NATIONAL = 200_000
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


def national_rows() -> list[tuple[object, ...]]:
    headings = "Region", "District", "P-code", "Village", "Men", "Women", "Population", "Lat", "Lon"
    return [
        headings,
        *(
            (
                f"R{k % 20}",
                f"D{k % 400}",
                code,
                name,
                people // 2,
                people - people // 2,
                people,
                y,
                x,
            )
            for k, (code, name, people, y, x, _candidate) in enumerate(made_up_rows(NATIONAL))
        ),
    ]


def write_large_files(folder: Path) -> None:
    """Write a national list twice, and two files just under the limit on size."""
    rows = national_rows()
    text = "\n".join(",".join(map(str, row)) for row in rows)
    (folder / "national.csv").write_text(text, encoding="utf-8")
    with xlsxwriter.Workbook(folder / "national.xlsx") as book:
        sheet = book.add_worksheet()
        for down, row in enumerate(rows):
            sheet.write_row(down, 0, row)
    feature = json.dumps(json.loads(as_geojson(made_up_rows(1))[0].data)["features"][0])
    features = ",".join([feature] * (99 * 2**20 // (len(feature) + 1)))
    (folder / "too-long.geojson").write_text(f'{{"features": [{features}]}}', encoding="utf-8")
    line = "<row>" + "<c><v>14.8125</v></c>" * 6 + "</row>"
    filler = (line * (98 * 2**20 // len(line)) + "</sheetData>").encode()
    with (
        zipfile.ZipFile(io.BytesIO(as_workbook(made_up_rows(1))[0].data)) as small,
        zipfile.ZipFile(folder / "too-long.xlsx", "w", zipfile.ZIP_DEFLATED) as large,
    ):
        for name in small.namelist():
            large.writestr(name, small.read(name).replace(b"</sheetData>", filler))


def report_on(path: Path) -> None:
    """Print the processor time and the peak memory of reading one district."""
    process, sizes, done = psutil.Process(), [0], threading.Event()

    def watch() -> None:
        while not done.wait(0.01):
            sizes.append(process.memory_info().rss)

    threading.Thread(target=watch, daemon=True).start()
    start = time.process_time()
    try:
        options = ReadOptions(where={"District": "D7"})
        outcome = repr(read_area(Source.from_path(path), None, None, options).area)
    except InputError as error:
        outcome = str(error)
    done.set()
    seconds, megabytes = time.process_time() - start, max(sizes) / 2**20
    print(f"{path.name}: {seconds:.1f} s, {megabytes:.0f} MB. {outcome}", flush=True)


def main() -> None:
    seconds_to_read(as_csv, SITES)  # the first reading also loads libraries
    print("Processor seconds for", *SIZES, "villages")
    for write in as_csv, as_geojson, as_workbook, with_matrix:
        seconds = [seconds_to_read(write, count) for count in SIZES]
        growth = seconds[-1] / seconds[0]
        print(write.__name__, *(f"{each:.1f}" for each in seconds), f"(grows {growth:.1f} times)")
    with tempfile.TemporaryDirectory() as folder:
        write_large_files(Path(folder))
        for path in sorted(Path(folder).iterdir()):
            # A process each, so that one file's memory is not counted for the next.
            reader = multiprocessing.get_context("spawn").Process(target=report_on, args=[path])
            reader.start()
            reader.join()


if __name__ == "__main__":
    main()
