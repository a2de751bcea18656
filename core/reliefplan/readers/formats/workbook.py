"""Excel and OpenDocument workbooks."""

import io
import zipfile

from python_calamine import (
    CalamineSheet,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from reliefplan.language import _
from reliefplan.model import InputError
from reliefplan.readers.cells import Cell, Row, Sheet, cell_at, trimmed
from reliefplan.readers.formats.decoding import unknown_format
from reliefplan.readers.formats.workbook_size import check_workbook
from reliefplan.readers.formats.xlsx_display import XlsxDisplay
from reliefplan.readers.formats.zip_files import ZIP, has_a_password
from reliefplan.readers.source import Source

_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_MOST_CELLS = 30_000_000


def is_workbook(source: Source) -> bool:
    return source.data.startswith((ZIP, _OLD_EXCEL))


def workbook_sheets(source: Source, limit_rows: bool) -> list[Sheet]:
    try:
        return _sheets(source, limit_rows)
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except PasswordError as error:
        raise has_a_password(source.name) from error
    except BaseException as error:  # on a damaged file calamine may panic, which is no Exception
        if "Cell limit" in str(error):
            raise _too_many_cells(source) from error
        raise unknown_format(source.name) from error


def _sheets(source: Source, limit_rows: bool) -> list[Sheet]:
    display, tables_of_pairs = None, set[str]()
    if source.data.startswith(ZIP):
        archive = zipfile.ZipFile(io.BytesIO(source.data))
        tables_of_pairs = check_workbook(source.name, archive, limit_rows)
        display = XlsxDisplay(archive)
    sheets, cells = [], 0
    with CalamineWorkbook.from_filelike(io.BytesIO(source.data)) as book:
        for about in book.sheets_metadata:
            if about.typ != SheetTypeEnum.WorkSheet:
                continue
            if display and display.part_of(about.name) in tables_of_pairs:
                continue
            sheet = book.get_sheet_by_name(about.name)
            last_row, last_column = sheet.end or (0, 0)
            cells += (last_row + 1) * (last_column + 1)
            if cells > _MOST_CELLS:
                raise _too_many_cells(source)
            hidden = about.visible != SheetVisibleEnum.Visible
            rows = _rows(sheet)
            hidden_rows = display.restore(about.name, rows) if display else 0
            sheets.append(Sheet(rows, about.name, hidden=hidden, hidden_rows=hidden_rows))
    return sheets


def _too_many_cells(source: Source) -> InputError:
    return InputError(
        _(
            "{file} spans too many cells. Copy the table alone into a new workbook.",
            file=source.name,
        )
    )


def _rows(sheet: CalamineSheet) -> list[Row]:
    rows = [[_cell(value) for value in row] for row in sheet.to_python(skip_empty_area=False)]
    # A label merged down several rows belongs to each. A number does not: it would count twice.
    for (top, left), (bottom, _right) in sheet.merged_cell_ranges or ():
        label = cell_at(rows[top], left) if top < len(rows) else ""
        if isinstance(label, str) and label[:1].isalpha():
            for row in rows[top + 1 : bottom + 1]:
                row[left] = label
    return rows


def _cell(value: object) -> Cell:
    if isinstance(value, str):
        return trimmed(value)
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    return str(value)
