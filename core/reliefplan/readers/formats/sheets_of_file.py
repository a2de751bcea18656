"""Any file to sheets of cells. Its content decides how, since extensions often mislead."""

from dataclasses import replace

from reliefplan.language import _, listing
from reliefplan.model import InputError
from reliefplan.readers.cells import Sheet, is_blank, plain_words
from reliefplan.readers.findings import Finding, Question, quoted
from reliefplan.readers.formats.decoding import decode, unknown_format
from reliefplan.readers.formats.delimited import delimited_sheet
from reliefplan.readers.formats.gis.datasets import needs_gdal
from reliefplan.readers.formats.gis.gdal_layers import gdal_layers
from reliefplan.readers.formats.gis.layer_sheets import geojson_sheet, layer_sheets
from reliefplan.readers.formats.json_text import is_json
from reliefplan.readers.formats.markup_tables import is_markup, markup_sheets
from reliefplan.readers.formats.workbook import is_workbook, workbook_sheets
from reliefplan.readers.formats.zip_files import member_names, member_path, unpacked
from reliefplan.readers.source import Source, TypedTable, check_rows, check_size

_OTHER_FORMATS = ("%pdf", "<ogrvrt", "{\\rtf")
ZIPPED_TABLES = (".csv", ".tsv", ".xlsx", ".xls", ".ods", ".geojson", ".json")

Opened = tuple[list[Sheet], list[Finding]]


def open_sheets(source: Source, encoding: str | None, most_places: int | None = None) -> Opened:
    """Return the sheets that hold anything, and any doubt about the encoding.

    With `most_places`, the file is a list of places, and the limit on its rows applies.
    """
    if encoding not in source.opened:
        sheets, findings = _open(source, encoding, most_places is not None)
        sheets = [sheet for sheet in sheets if not all(map(is_blank, sheet.rows))]
        if not sheets:
            raise InputError(_("{file} is empty.", file=source.name))
        source.opened.clear()
        source.opened[encoding] = sheets, findings
    return source.opened[encoding]


def _open(source: Source, encoding: str | None, limit_rows: bool) -> Opened:
    if isinstance(source, TypedTable):
        return [Sheet(source.rows, first_row=0, crs="WGS84", is_typed=True)], []
    if needs_gdal(source):
        layers = gdal_layers(source, encoding, limit_rows=limit_rows)
        doubts = dict.fromkeys(finding for layer in layers for finding in layer.findings)
        return layer_sheets(layers), list(doubts)
    if files := unpacked(source, ZIPPED_TABLES) or unpacked(source, (".txt",)):
        return _zipped_tables(files, encoding, limit_rows)
    if member_names(source) and not any(name.startswith("xl/") for name in member_names(source)):
        message = _("{file} holds no list that can be read. Unzip it, and choose the list itself.")
        raise InputError(message.format(file=source.name))
    return _table(source, encoding, limit_rows)


def _table(source: Source, encoding: str | None, limit_rows: bool) -> Opened:
    if is_workbook(source):
        return workbook_sheets(source, limit_rows), []
    if limit_rows:  # before decoding, which may take four times the memory
        check_rows(source.name, source.data.count(b'"Feature"'))
    text, encoding, findings = decode(source.name, source.data, encoding)
    if text[:100].lstrip().lower().startswith(_OTHER_FORMATS):
        raise unknown_format(source.name)
    if is_markup(text):
        return markup_sheets(source.name, text, encoding, limit_rows), findings
    if is_json(text):
        return [geojson_sheet(source.name, text)], findings
    return [delimited_sheet(source.name, text, encoding, limit_rows)], findings


def _zipped_tables(files: dict[str, bytes], encoding: str | None, limit_rows: bool) -> Opened:
    sheets, findings, errors = [], [], []
    stems = [member_path(name).stem for name in files]
    for (name, data), stem in zip(files.items(), stems, strict=True):
        try:
            found, doubts = _table(Source(member_path(name).name, data), encoding, limit_rows)
        except InputError as error:
            if not name.lower().endswith(".json"):  # which is often a description of the data
                raise
            errors.append(error)
            continue
        if len(files) > 1:
            title = stem if stems.count(stem) == 1 else name
            found = [replace(s, name=f"{title} {s.name}".strip(), is_layer=True) for s in found]
        sheets += found
        findings += doubts
        # Each workbook unpacks again, so the limit on size alone would not bound them.
        check_size(name, sum(len(row) for sheet in sheets for row in sheet.rows) * 4)
    if not sheets and errors:
        raise errors[0]
    return sheets, findings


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
    if sheets[0].is_layer:
        message = _("{file} has no layer {sheet}. Its layers are {sheets}.")
    else:
        message = _("{file} has no sheet {sheet}. Its sheets are {sheets}.")
    text = message.format(
        file=file,
        sheet=quoted(wanted),
        sheets=listing(quoted(sheet.name) for sheet in sheets),
    )
    raise Question(text, option, "NAME")
