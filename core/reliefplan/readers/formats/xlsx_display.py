"""What Excel shows in an XLSX sheet but calamine does not report.

Calamine gives an empty cell for #REF! and for a formula that was never calculated, which would
read as "no route" or "no cost", and gives 7 for an id that is formatted as 007.
"""

import re
from collections.abc import Iterator
from pathlib import PurePosixPath
from xml.etree import ElementTree
from zipfile import ZipFile

from reliefplan.readers.cells import Row

_SIGNS = (rb't="e"', rb'hidden="[1t]', rb"f>(?:<v ?/>|<v></v>)?</(?:\w+:)?c>")


class XlsxDisplay:
    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        targets = {
            link.get("Id"): PurePosixPath("/xl", link.get("Target", ""))
            for link in self._elements("xl/_rels/workbook.xml.rels", "Relationship")
        }
        self._parts = {
            sheet.get("name"): str(targets.get(link, "")).lstrip("/")
            for sheet in self._elements("xl/workbook.xml", "sheet")
            for key, link in sheet.items()
            if key.endswith("}id")
        }
        padded = {
            style.get("numFmtId"): len(code)
            for style in self._elements("xl/styles.xml", "numFmt")
            if re.fullmatch("00+", code := style.get("formatCode", ""))
        }
        self._digits_of_style = {
            str(index): padded[style.get("numFmtId")]
            for styles in self._elements("xl/styles.xml", "cellXfs")
            for index, style in enumerate(styles)
            if style.get("numFmtId") in padded
        }

    def _elements(self, part: str, tag: str) -> list[ElementTree.Element]:
        if part not in self._archive.namelist():
            return []
        return ElementTree.fromstring(self._archive.read(part)).findall(f".//{{*}}{tag}")

    def part_of(self, sheet_name: str) -> str:
        return self._parts.get(sheet_name, "")

    def restore(self, sheet_name: str, rows: list[Row]) -> int:
        """Put what Excel shows into the rows, and return how many of them are hidden."""
        hidden = 0
        for index, element in self._rows(sheet_name):
            if index >= len(rows):
                break
            row = rows[index]
            hidden += element.get("hidden") in ("1", "true") and any(row)
            column = -1
            for cell in element:
                column = _column_of(cell.get("r", "")) if cell.get("r") else column + 1
                if shown := self._shown(cell):
                    row.extend([""] * (column + 1 - len(row)))
                    row[column] = shown
        return hidden

    def _rows(self, sheet_name: str) -> Iterator[tuple[int, ElementTree.Element]]:
        part = self.part_of(sheet_name)
        if part not in self._archive.namelist():
            return
        if not self._digits_of_style and not _is_worth_a_look(self._archive.read(part)):
            return
        number = 0
        with self._archive.open(part) as content:
            for _event, element in ElementTree.iterparse(content):
                if element.tag.endswith("}row"):
                    number = int(element.get("r", number + 1))
                    yield number - 1, element
                    element.clear()

    def _shown(self, cell: ElementTree.Element) -> str:
        kind = cell.get("t", "n")
        parts = {part.tag.rpartition("}")[2]: part.text or "" for part in cell}
        value = parts.get("v", "")
        if kind == "e":
            return value
        if kind == "n" and "f" in parts and not value:
            return "=" + parts["f"]
        digits = self._digits_of_style.get(cell.get("s", ""))
        return value.zfill(digits) if digits and kind == "n" and value.isdigit() else ""


def _is_worth_a_look(content: bytes) -> bool:
    return any(re.search(sign, content) for sign in _SIGNS)  # faster apart than as one pattern


def _column_of(reference: str) -> int:
    letters = reference.rstrip("0123456789")[:3].upper()
    return sum(26**power * (ord(c) - ord("A") + 1) for power, c in enumerate(letters[::-1])) - 1
