"""The rows of a list of villages or sites, each read as far as it can be."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field

import numpy as np

from reliefplan.language import _, listing
from reliefplan.model import InputError
from reliefplan.model.values import LARGEST
from reliefplan.readers.cells import Cell, Row, cell_at, has_no_value, text_of
from reliefplan.readers.findings import BadRow, Finding, Question, quoted
from reliefplan.readers.options import VILLAGES, ReadOptions
from reliefplan.readers.places.column_roles import ROLE_NAMES, Layout
from reliefplan.readers.places.positions import Pair, read_positions, written_pairs
from reliefplan.readers.places.required_columns import check_columns
from reliefplan.readers.places.totals_and_notes import find_asides
from reliefplan.readers.source import too_many_rows
from reliefplan.readers.values.numbers import NumberColumn, decimal_question

_YES = {"yes", "y", "oui", "o", "true", "vrai", "1", "x", "✓", "✔"}
_NO = {"no", "n", "non", "false", "faux", "0"}


@dataclass
class Entry:
    """One village or site. Fields that could not be read are None, with the cause in `faults`."""

    row: int
    cells: Row = field(repr=False)
    id: str = ""
    name: str = ""
    population: float | None = None
    latitude: float | None = None
    longitude: float | None = None
    candidate: bool = True
    capacity: float | None = None
    cost: float | None = None
    faults: list[str] = field(default_factory=list)
    unread: dict[str, Cell] = field(default_factory=dict)
    """The cells that could not be read, by role, so that the planner can correct them."""

    def reject(self, role: str, cell: Cell, message: str) -> None:
        self.unread[role] = cell
        self.faults.append(
            message.format(role=quoted(_(ROLE_NAMES[role])), value=quoted(text_of(cell)))
        )

    def bad_row(self, file: str) -> BadRow:
        label = " ".join(f"{self.id} {self.name}".split())[:80]
        return BadRow(file, self.row, label, self.population, " ".join(self.faults))


class PlaceList:
    """A list's entries and warnings. Raises InputError if the list as a whole cannot be read."""

    def __init__(self, layout: Layout, options: ReadOptions, *, needs_positions: bool) -> None:
        self.layout, self._options = layout, options
        self.findings = list(layout.findings)
        check_columns(layout, options, needs_positions)
        pairs = dict(zip(layout.table.body, written_pairs(layout), strict=True))
        asides = find_asides(layout, list(pairs.values()))
        self.findings += asides.values()
        self.entries = [Entry(n, row) for n, row in layout.table.body.items() if n not in asides]
        if len(self.entries) > layout.kind.most:
            raise too_many_rows(layout.file, layout.kind.most)
        if not self.entries:
            raise InputError(_("{file} has no rows below its headings.", file=layout.file))
        self._decimal_elsewhere: str | None = None
        self._read_labels()
        if layout.has_positions:
            self._read_positions([pairs[entry.row] for entry in self.entries], needs_positions)
        if layout.kind is VILLAGES:
            self._read_people()
            self._read_candidates()
        self._read_site_figures()
        self._check_widths()

    @property
    def usable(self) -> list[Entry]:
        return [entry for entry in self.entries if not entry.faults]

    @property
    def bad_rows(self) -> list[BadRow]:
        return [entry.bad_row(self.layout.file) for entry in self.entries if entry.faults]

    def check_ids(self, entries: list[Entry]) -> None:
        """Refuse repeated ids. Skipping cannot cure them, as either row may be the right one."""
        rows = defaultdict(list)
        for entry in entries:
            rows[entry.id].append(str(entry.row))
        repeats = [
            _("{id} is on rows {rows}", id=quoted(each), rows=listing(numbers))
            for each, numbers in rows.items()
            if len(numbers) > 1
        ]
        if repeats:
            message = _(
                "In {file}, ids repeat: {repeats}. "
                "Give each place its own id, or choose another column for the ids.",
                file=self.layout.file,
                repeats=listing(repeats),
            )
            raise Question(message, self.layout.kind.columns_option, "id=HEADING")

    def _warn(self, message: str, entries: list[Entry]) -> None:
        if entries:
            rows = listing(str(entry.row) for entry in entries)
            self.findings.append(Finding(message.format(file=self.layout.file, rows=rows)))

    def _cells(self, role: str) -> list[Cell]:
        return [cell_at(entry.cells, self.layout.columns.get(role)) for entry in self.entries]

    def _read_labels(self) -> None:
        prefix = "" if self.layout.kind is VILLAGES else "S"
        has_ids = "id" in self.layout.columns
        labels = zip(self.entries, self._cells("id"), self._cells("name"), strict=True)
        for count, (entry, own_id, name) in enumerate(labels, 1):
            entry.id, entry.name = text_of(own_id) if has_ids else f"{prefix}{count}", text_of(name)
        unnamed = [entry for entry in self.entries if not entry.id]
        for entry in unnamed:
            entry.id = f"{prefix}row-{entry.row}"
        self._warn(_("In {file}, these rows had no id and were given one: {rows}."), unnamed)

    def _read_positions(self, pairs: list[Pair], needed: bool) -> None:
        if getattr(self._options, self.layout.kind.swap_option):
            pairs = [(second, first) for first, second in pairs]
        points, faults, decimal, findings = read_positions(self.layout, pairs, self._options)
        self._decimal_elsewhere = decimal
        self.findings += findings
        for entry, pair, point, fault in zip(
            self.entries, pairs, points.tolist(), faults, strict=True
        ):
            if fault:
                entry.unread["latitude"], entry.unread["longitude"] = pair
                entry.faults += [fault] if needed else []
            else:
                entry.latitude, entry.longitude = point
        if not needed and not np.isnan(points).all():
            self._warn(
                _("In {file}, rows {rows} have no position, so the map is a sketch."),
                [entry for entry in self.entries if entry.latitude is None],
            )

    def _read_people(self) -> None:
        size = self._options.household_size
        for entry, people in zip(self.entries, self._amounts("population"), strict=True):
            entry.population = people
        self._warn(
            _("In {file}, these rows have a fraction of a person. Check them: {rows}."),
            [entry for entry in self.entries if (entry.population or 0) % 1],
        )
        uncounted = [has_no_value(cell) for cell in self._cells("population")]
        estimated = []
        if size is not None and any(uncounted):
            for entry, count in zip(
                self.entries, self._amounts("households", uncounted), strict=True
            ):
                if count is not None:
                    entry.population = min(count * size, LARGEST)
                    estimated.append(entry)
        if "population" in self.layout.columns:
            self._warn(
                _("In {file}, people were estimated from households on rows {rows}."), estimated
            )
        for entry, is_empty in zip(self.entries, uncounted, strict=True):
            if is_empty and entry.population is None:
                entry.faults.append(_("The number of people is missing."))

    def _read_candidates(self) -> None:
        answers = [text_of(cell).lower() for cell in self._cells("candidate")]
        # Planners mark either the villages that can host a centre, or those that cannot.
        unmarked = not _YES.intersection(answers)
        for entry, answer in zip(self.entries, answers, strict=True):
            entry.candidate = unmarked if has_no_value(answer) else answer in _YES
            if not has_no_value(answer) and answer not in _YES | _NO:
                entry.reject("candidate", answer, _("{role} must be yes or no, not {value}."))

    def _read_site_figures(self) -> None:
        figures = zip(self._amounts("capacity"), self._amounts("cost"), strict=True)
        for entry, (capacity, cost) in zip(self.entries, figures, strict=True):
            entry.capacity, entry.cost = capacity, cost
        if self.layout.kind is not VILLAGES and self._options.site_capacity is None:
            for entry, cell in zip(self.entries, self._cells("capacity"), strict=True):
                if has_no_value(cell):
                    entry.faults.append(_("The capacity is missing."))

    def _amounts(self, role: str, wanted: list[bool] | None = None) -> list[float | None]:
        """Read a column of numbers, in the wanted rows. Empty cells are None, and no fault."""
        cells = self._cells(role)
        if wanted is not None:
            cells = [cell if keep else "" for cell, keep in zip(cells, wanted, strict=True)]
        column = NumberColumn.of(cells)
        decimal = column.mark_of_amounts(self._decimal_elsewhere, self._options.decimal)
        if column.doubtful and decimal is None:
            row = self.entries[cells.index(column.doubtful[0])].row
            raise decimal_question(self.layout.file, row, column.doubtful[0])
        values = {c: n for c, n in column.values(decimal).items() if 0 <= n <= LARGEST}
        for entry, cell in zip(self.entries, cells, strict=True):
            if cell not in values and not has_no_value(cell):
                entry.reject(role, cell, _("{role} must be a number, zero or more, not {value}."))
        return [values.get(cell) for cell in cells]

    def _check_widths(self) -> None:
        """A separator inside a cell, as in an unquoted 1,240, shifts the cells after it."""
        table = self.layout.table
        if not table.sheet.separator:
            return
        usual = Counter(len(entry.cells) for entry in self.entries).most_common(1)[0][0]
        headed = max((len(table.sheet.rows[index]) for index in table.head), default=usual)
        for entry in self.entries:
            if len(entry.cells) > headed and (usual == headed or any(entry.cells[headed:])):
                entry.population = entry.latitude = entry.longitude = entry.capacity = None
                entry.unread.pop("population", None)
                entry.faults = [
                    _(
                        "It has more cells than there are headings. Look for a stray {separator}.",
                        separator=quoted(table.sheet.separator.replace("\t", "⇥")),
                    )
                ]
