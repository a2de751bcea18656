import contextlib
import io
import random
import unicodedata
import zipfile

import openpyxl
import pytest

from reliefplan.exports.empty_template import template_workbook
from reliefplan.model import InputError
from reliefplan.readers import Source
from tests.readers.files import (
    CLEAN,
    FIXTURES,
    HEADINGS,
    ROWS,
    VILLAGES,
    feature,
    geojson,
    lines,
    ods,
    people,
    read,
    refusal,
    said,
    with_column,
    xlsx,
)

TABLE = [HEADINGS, *ROWS]
FRENCH = lines(TABLE, ";").replace(".", ",")
SAME = {
    **{
        encoding: CLEAN.encode(encoding)
        for encoding in (
            "utf-8-sig",
            "utf-16",
            "utf-16-le",
            "utf-16-be",
            "utf-32",
            "cp1252",
            "mac_roman",
            "cp850",
        )
    },
    "one stray byte": CLEAN.encode().replace("ë".encode(), b"\xeb"),
    "decomposed accents": unicodedata.normalize("NFD", CLEAN),
    "padded with NUL": CLEAN.replace("Thiarène", "Thiarène\x00"),
    "old Mac lines": CLEAN.replace("\n", "\r"),
    "doubled returns": CLEAN.replace("\n", "\r\r\n"),
    "tabs": lines(TABLE, "\t"),
    "bars": lines(TABLE, "|"),
    "spaces around": lines(TABLE, " , "),
    "decimal commas": FRENCH,
    "a title with commas": "Villages, Thiès\nSource: ANSD, 2023\n\n" + FRENCH,
    "separator hint": "sep=;\n" + FRENCH,
    "capitals": lines([[heading.upper() for heading in HEADINGS], *ROWS]),
    "units row": lines([HEADINGS, ["", "", "-", "(deg)", "(deg)"], *ROWS]),
    "headings on each page": lines([HEADINGS, *ROWS[:3], [], HEADINGS, *ROWS[3:]]),
    "trailing separators": lines([HEADINGS, *([*row, "", ""] for row in ROWS)]),
    "guarded ids": with_column("id", [f'="{row[0]}"' for row in ROWS]),
    "wide digits": CLEAN.replace("14.8125", "１４．８１２５").replace("385", "٣٨٥"),
    "xlsx": xlsx(Villages=TABLE),
    "xlsx of text": xlsx(Villages=[list(map(str, row)) for row in TABLE]),
    "xls": (FIXTURES / "workbooks" / "clean.xls").read_bytes(),
    "ods": ods(TABLE),
    "geojson": geojson(map(feature, ROWS)),
    "geojson with stale columns": geojson(feature(row, lat=1.5, lon=2.5) for row in ROWS),
}


@pytest.mark.parametrize("form", SAME)
def test_every_form_gives_the_same_villages(form):
    assert read(SAME[form]).area.villages == VILLAGES


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("دار السلام", "cp1256"),
        ("Нова Каховка", "cp1251"),
        ("Şanlıurfa", "cp1254"),
        ("石家庄村", "gbk"),
    ],
)
def test_a_guessed_encoding_is_flagged_and_can_be_corrected(name, encoding):
    content = with_column("name", [name] * 6).encode(encoding)
    assert "--encoding" in said(read(content))
    corrected = read(content, encoding=encoding)
    assert (corrected.area.villages[0].name, corrected.warnings) == (name, [])


def test_an_encoding_never_overrules_unicode():
    assert read(CLEAN, encoding="cp1256").area.villages == VILLAGES


def test_an_open_quote_does_not_swallow_rows():
    assert "row 4: a quotation mark" in refusal(CLEAN.replace("Thiarène", '"Thiarène'))
    assert len(read(CLEAN.replace("Thiarène", '"Le Port" Nord')).area.villages) == 6


def test_an_unquoted_thousands_comma_does_not_shift_a_row():
    assert "row 2 (007 Kër Amadú): It has more cells" in refusal(CLEAN.replace("1240", "1,040"))


def test_the_list_is_found_in_a_real_workbook():
    filler = [f"Question {number}" for number in range(100)]
    book = xlsx(
        Notes=[["Read me"], ["Population of the villages, with latitude and longitude"]],
        Pivot=[["Row Labels", "Sum of population"], ["Thiès", 5996], ["Grand Total", 5996]],
        Data=[
            ["Needs assessment"],
            [],
            [None, "Place", None, "Population", None, None, "GPS", None, *filler],
            [None, "Code", "Name", "Male", "Female", "Total", "Lat", "Long"],
            *([None, *row[:2], 1, 2, *row[2:], *range(100)] for row in ROWS),
            [],
            [None, None, "Total", 6, 12, 5996],
            [None, "Source: field visits"],
        ],
    )
    reading = read(book)
    assert reading.area.villages == VILLAGES
    assert [text.split(" is ")[0][-6:] for text in reading.warnings] == ["row 12", "row 13"]


def test_a_second_list_in_a_workbook_is_mentioned():
    book = xlsx(North=TABLE, South=TABLE[:3])
    assert "also on “South”" in said(read(book))
    for wanted in "South", "south", 2:
        assert people(read(book, sheet=wanted)) == [1240, 385]
    assert "“North” and “South”" in refusal(book, sheet="East")


def test_what_excel_shows_is_what_is_read():
    def adjust(sheet):
        for cell in sheet["A"][1:]:
            cell.value, cell.number_format = int(cell.value), "000"
        sheet.row_dimensions[3].hidden = True

    reading = read(xlsx(adjust, Villages=TABLE))
    assert reading.area.villages == VILLAGES
    assert "1 hidden or filtered row" in said(reading)


@pytest.mark.parametrize("cell", ["#REF!", "=B2*2"])
def test_an_error_or_an_uncalculated_formula_is_not_an_empty_cell(cell):
    book = xlsx(Villages=[[*HEADINGS, "cost"], [*ROWS[0], cell], *ROWS[1:]])
    assert f"not “{cell}”" in refusal(book)


def test_a_merged_number_is_not_counted_twice():
    book = xlsx(lambda sheet: sheet.merge_cells("C2:C3"), Villages=TABLE)
    assert "row 3 (012 N'Dièye Sérère): The number of people is missing" in refusal(book)


def test_geojson_states_its_own_system_and_reports_what_is_no_point():
    crs = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::32628"}}
    points = geojson([feature(["1", "A", 5, 1638559, 294215])], crs=crs)
    assert read(points).area.villages[0].latitude == pytest.approx(14.813, abs=0.001)
    shape = feature(ROWS[0]) | {"geometry": {"type": "Polygon", "coordinates": []}}
    assert "“Polygon” is not" in refusal(geojson([shape, *map(feature, ROWS[1:])]))


def test_geojson_ids_keep_every_digit():
    features = [feature([2**60 + number, *row[1:]]) for number, row in enumerate(ROWS)]
    assert read(geojson(features)).area.villages[1].id == str(2**60 + 1)


def test_the_template_is_read_once_it_is_filled_in():
    assert "no rows below its headings" in refusal(template_workbook())
    book, filled = openpyxl.load_workbook(io.BytesIO(template_workbook())), io.BytesIO()
    for row in ROWS:
        book.worksheets[0].append(row)
    book.save(filled)
    reading = read(filled.getvalue())
    assert (reading.area.villages, reading.warnings) == (VILLAGES, [])


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        (b"%PDF-1.7\n", "not a kind of file"),
        (b"<?xml version='1.0'?><kml/>", "not a kind of file"),
        (random.Random(0).randbytes(5000), "not a kind of file"),
        (SAME["xlsx"][:900], "is damaged"),
        (SAME["geojson"][:300], "not valid JSON"),
        ("[[" * 100_000, "not valid JSON"),
        ('{"code": "Ok"}', "not a list of places"),
    ],
    ids=range(8),
)
def test_other_files_get_a_message(content, cause):
    assert cause in refusal(content)


@pytest.mark.parametrize("form", ["decimal commas", "utf-16", "xlsx", "xls", "ods", "geojson"])
def test_a_damaged_file_never_crashes(form):
    chance, content = random.Random(form), SAME[form]
    for _attempt in range(60):
        damaged = bytearray(content.encode() if isinstance(content, str) else content)
        for _fault in range(chance.randint(1, 4)):
            damaged[chance.randrange(len(damaged))] = chance.choice(b'\x00\n",;.-09{}e\xe9')
        with contextlib.suppress(InputError):
            assert read(bytes(damaged), skip_bad_rows=True).area.villages


def test_limits_are_refused_clearly(tmp_path):
    rows = [[n, "", 1, 14.5, -16.5] for n in range(20_001)]
    assert "the limit is 20,000" in refusal(lines([HEADINGS, *rows]))
    assert "the limit is 20,000" in refusal(CLEAN * 10_000)
    assert "5,001 candidate sites" in refusal(lines([HEADINGS, *rows[:5001]]))
    assert "the limit is 5,000" in refusal(CLEAN, lines([HEADINGS, *rows[:5001]]), site_capacity=1)

    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/worksheets/sheet1.xml", bytes(101 * 2**20))
    assert "101 MB of data, and the limit is 100 MB" in refusal(packed.getvalue())

    with (tmp_path / "huge.csv").open("wb") as huge:
        huge.truncate(101 * 2**20)
    with pytest.raises(InputError, match="the limit is 100 MB"):
        Source.from_path(tmp_path / "huge.csv")

    stray = xlsx(lambda sheet: sheet.cell(1_000_000, 16_000, "x"), Villages=TABLE)
    assert "too many cells" in refusal(stray)
