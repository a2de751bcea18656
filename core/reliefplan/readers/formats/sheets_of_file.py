"""Any file to sheets of cells. Its content decides how, since extensions often mislead."""

from reliefplan.language import _, listing
from reliefplan.model import InputError
from reliefplan.readers.cells import Sheet, is_blank, plain_words
from reliefplan.readers.findings import Finding, Question, quoted
from reliefplan.readers.formats.decoding import decode, unknown_format
from reliefplan.readers.formats.delimited import delimited_sheet
from reliefplan.readers.formats.gis.layer_sheets import geojson_sheet
from reliefplan.readers.formats.json_text import is_json
from reliefplan.readers.formats.workbook import is_workbook, workbook_sheets
from reliefplan.readers.source import Source, TypedTable

_OTHER_FORMATS = ("%pdf", "<?xml", "<html", "<!doctype", "<table", "<kml", "<gpx", "{\\rtf")


def open_sheets(
    source: Source, encoding: str | None, most_places: int | None = None
) -> tuple[list[Sheet], list[Finding]]:
    """Return the sheets that hold anything, and any doubt about the encoding."""
    if encoding not in source.opened:
        sheets, findings = _open(source, encoding, most_places)
        sheets = [sheet for sheet in sheets if not all(map(is_blank, sheet.rows))]
        if not sheets:
            raise InputError(_("{file} is empty.", file=source.name))
        source.opened.clear()
        source.opened[encoding] = sheets, findings
    return source.opened[encoding]


def _open(
    source: Source, encoding: str | None, most_places: int | None
) -> tuple[list[Sheet], list[Finding]]:
    if isinstance(source, TypedTable):
        return [Sheet(source.rows, first_row=0, crs="WGS84")], []
    if is_workbook(source):
        return workbook_sheets(source), []
    text, encoding, findings = decode(source.name, source.data, encoding)
    if text[:100].lstrip().lower().startswith(_OTHER_FORMATS):
        raise unknown_format(source.name)
    if is_json(text):
        return [geojson_sheet(source.name, text)], findings
    return [delimited_sheet(source.name, text, encoding, most_places)], findings


def sheets_to_try(file: str, sheets: list[Sheet], wanted: str | None, option: str) -> list[Sheet]:
    """Return the sheet with this name or number, or all of them if none is wanted."""
    if wanted is None or not sheets[0].name:
        return sheets
    for fits in (
        [sheet for sheet in sheets if sheet.name == wanted],
        [sheet for sheet in sheets if plain_words(sheet.name) == plain_words(wanted)],
        [sheet for index, sheet in enumerate(sheets, 1) if str(index) == wanted],
    ):
        if fits:
            return fits[:1]
    message = _(
        "{file} has no sheet {sheet}. Its sheets are {sheets}.",
        file=file,
        sheet=quoted(wanted),
        sheets=listing(quoted(sheet.name) for sheet in sheets),
    )
    raise Question(message, option, "NAME")
