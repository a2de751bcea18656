"""The share of each place's people who are in need. Plans are made for them alone."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from statistics import median

import numpy as np

from reliefplan.language import _
from reliefplan.model import Area
from reliefplan.model.area import InNeed
from reliefplan.model.values import Floats
from reliefplan.readers.cells import Cell, has_no_value
from reliefplan.readers.findings import Question, quoted
from reliefplan.readers.options import ReadOptions
from reliefplan.readers.places.entry import Entry
from reliefplan.readers.places.headings import HeadedSheet
from reliefplan.readers.values.numbers import parse_number


def share_column(table: HeadedSheet, options: ReadOptions) -> int | None:
    heading = options.share_in_need
    return table.find(heading, by_letter=False) if isinstance(heading, str) else None


class Shares:
    """A column of fractions or of percentages. Raises a Question if it seems to count people."""

    def __init__(self, file: str, table: HeadedSheet, column: int) -> None:
        self._file, self._heading = file, quoted(table.headings[column])
        self._cells = dict(zip(table.body, table.column(column), strict=True))
        plain = [_number(cell) for cell in self._cells.values() if "%" not in str(cell)]
        usual = median([each for each in plain if each] or [0])
        if usual > 100:
            message = _(
                "In {file}, {heading} is mostly over 100, so it is no share. If it counts the "
                "people in need, choose it as the column of people."
            )
            text = message.format(file=file, heading=self._heading)
            raise Question(text, "share_in_need", "SHARE|COLUMN")
        self._whole = 100 if usual > 1 else 1

    def give(self, entry: Entry, row: int) -> None:
        """Set an entry's share from this row, or else its fault."""
        cell = self._cells[row]
        value, whole = _number(cell), 100 if "%" in str(cell) else self._whole
        if value is not None and 0 <= value <= whole:
            entry.share = value / whole
        elif has_no_value(cell):
            entry.faults.append(_("{heading} is empty.", heading=self._heading))
        else:
            entry.reject("share", cell, _("{role} must be from 0 to 100%, not {value}."))

    def account(self) -> str:
        if self._whole == 1:
            message = _("{file}: the share in need is {heading}, in which 1 is everyone.")
        else:
            message = _("{file}: the share in need is {heading}, in which 100 is everyone.")
        return message.format(file=self._file, heading=self._heading)


def _number(cell: Cell) -> float | None:
    """A share has no thousands, so a comma is its decimal mark."""
    if isinstance(cell, float):
        return cell
    return parse_number(cell.replace("%", "").replace(",", ".").strip(), ".")


def with_mean_shares(groups: Iterable[list[Entry]]) -> None:
    """Before rows are merged, give each group's first the share of them all."""
    for group in groups:
        people = sum(entry.population or 0 for entry in group)
        if people and group[0].share is not None:
            group[0].share = sum((e.population or 0) * (e.share or 0) for e in group) / people


def whole_people(amounts: Floats) -> Floats:
    """Round each amount, up or down, so that their sum is rounded too and nobody is lost."""
    whole: Floats = np.floor(amounts)
    spare = round(float(amounts.sum() - whole.sum()))
    whole[np.argsort(whole - amounts, kind="stable")[:spare]] += 1
    return whole


def for_those_in_need(area: Area, shares: float | Sequence[float]) -> Area:
    """Return the area with only these shares of its people to plan for."""
    everyone = np.array(area.all_people)
    people = np.minimum(whole_people(np.round(everyone * shares, 6)), everyone).tolist()
    villages = [replace(v, population=n) for v, n in zip(area.villages, people, strict=True)]
    share = shares if isinstance(shares, float) else None
    return replace(area, villages=villages, in_need=InNeed(area.all_people, share))


def no_share_column(heading: str) -> Question:
    message = _("No file has a column {heading}. Choose a column of shares, or give one share.")
    return Question(message.format(heading=quoted(heading)), "share_in_need", "SHARE|COLUMN")
