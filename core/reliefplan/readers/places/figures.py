"""The people, candidacy, capacity and cost on each row of a list."""

from dataclasses import dataclass, field
from itertools import compress

from reliefplan.language import _, listing
from reliefplan.model.values import LARGEST
from reliefplan.readers.cells import cell_at, has_no_value, text_of
from reliefplan.readers.checks.households import household_mismatches
from reliefplan.readers.findings import Finding, quoted
from reliefplan.readers.options import VILLAGES, ReadOptions
from reliefplan.readers.places.entry import Entry, rows_warning
from reliefplan.readers.places.layout import ROLE_NAMES, Layout
from reliefplan.readers.values.numbers import NumberColumn, decimal_question
from reliefplan.readers.vocabulary import says

_TICKS = {"x", "✓", "✔"}


@dataclass
class FigureReader:
    """Fills in the entries, or notes their faults."""

    layout: Layout
    options: ReadOptions
    entries: list[Entry]
    decimal_elsewhere: str | None
    """The decimal mark of the coordinates, which is a clue to these columns."""
    findings: list[Finding] = field(default_factory=list)
    cures: list[Finding] = field(default_factory=list)
    """The findings whose option would make bad rows usable."""

    def read_people(self) -> None:
        size = self.options.household_size
        for entry, people in zip(self.entries, self._amounts("population"), strict=True):
            entry.population = people
        self.findings += rows_warning(
            self.layout.file,
            _("In {file}, these rows have a fraction of a person. Check them: {rows}."),
            [entry for entry in self.entries if (entry.population or 0) % 1],
        )
        self.findings += household_mismatches(self.layout, self.entries)
        uncounted = self._blanks("population")
        estimated = []
        if size is not None and any(uncounted):
            for entry, count in zip(
                self.entries, self._amounts("households", uncounted), strict=True
            ):
                if count is not None:
                    entry.population = min(count * size, LARGEST)
                    estimated.append(entry)
        if "population" in self.layout.columns:
            self.findings += rows_warning(
                self.layout.file,
                _("In {file}, people were estimated from households on rows {rows}."),
                estimated,
            )
        missing = [
            entry
            for entry, is_empty in zip(self.entries, uncounted, strict=True)
            if is_empty and entry.population is None and "households" not in entry.unread
        ]
        for entry in missing:
            if self.options.blank_as_zero:
                entry.population = 0.0
            else:
                entry.faults.append(_("The number of people is missing."))
                entry.has_a_blank = True
        if self.options.blank_as_zero:
            self.findings += rows_warning(
                self.layout.file,
                _("In {file}, these rows have no count, and were taken to have nobody: {rows}."),
                [entry for entry in missing if entry.population == 0],
            )

    def read_candidates(self) -> None:
        column = self.layout.columns.get("candidate")
        answers = [
            text_of(cell).lower()
            for cell in (cell_at(entry.cells, column) for entry in self.entries)
        ]
        yes = {each for each in set(answers) if each in _TICKS or says("<yes>|1", each)}
        no = {each for each in set(answers) if says("<no>|0", each)}
        for entry, answer in zip(self.entries, answers, strict=True):
            # Planners mark either the villages that can host a centre, or those that cannot.
            entry.candidate = not yes if has_no_value(answer) else answer in yes
            if not has_no_value(answer) and answer not in yes | no:
                entry.reject("candidate", answer, _("{role} must be yes or no, not {value}."))

    def read_site_figures(self) -> None:
        figures = zip(self._amounts("capacity"), self._amounts("cost"), strict=True)
        for entry, (capacity, cost) in zip(self.entries, figures, strict=True):
            entry.capacity, entry.cost = capacity, cost
        blanks = self._blanks("capacity")
        # A list with no capacities at all can have sized plans. One gap is more likely a slip.
        has_gaps = not all(blanks) and not self.layout.table.sheet.is_typed
        if self.layout.kind is not VILLAGES and self.options.site_capacity is None and has_gaps:
            for entry in compress(self.entries, blanks):
                entry.faults.append(_("The capacity is missing."))
                entry.unread["capacity"] = "?"
        self.findings += self._way_round("capacity") + self._way_round("cost")

    def _way_round(self, role: str) -> list[Finding]:
        """A list can do without a column of ranges or words, rather than without their rows."""
        unread = [entry.unread[role] for entry in self.entries if role in entry.unread]
        examples = [quoted(text_of(cell)) for cell in dict.fromkeys(unread) if cell != "?"]
        if not examples or self.layout.table.sheet.is_typed:
            return []
        message = _(
            "In {file}, {heading} holds values that are not plain numbers: {values}. Correct "
            "them, or use no column for {role}.",
            file=self.layout.file,
            heading=quoted(self.layout.heading(role)),
            values=listing(examples, most=3),
            role=quoted(_(ROLE_NAMES[role])),
        )
        self.cures.append(Finding(message, self.layout.kind.columns_option, f"{role}="))
        return self.cures[-1:]

    def _blanks(self, role: str) -> list[bool]:
        """Return whether each row has nothing in any of a role's columns."""
        columns = self.layout.columns_of(role)
        return [all(has_no_value(cell_at(e.cells, each)) for each in columns) for e in self.entries]

    def _amounts(self, role: str, wanted: list[bool] | None = None) -> list[float | None]:
        """Add up a role's columns, in the wanted rows. An empty row is None, and no fault."""
        columns = self.layout.columns_of(role)
        parts = [self._numbers(role, column, wanted) for column in columns]
        amounts: list[float | None] = []
        for entry, *values in zip(self.entries, *parts, strict=True):
            known = [value for value in values if value is not None]
            amounts.append(min(sum(known), LARGEST) if known else None)
            if (
                known
                and None in values
                and role not in entry.unread
                and not self.options.blank_as_zero
            ):
                heading = self.layout.table.headings[columns[values.index(None)]]
                entry.faults.append(_("{heading} is empty.", heading=quoted(heading)))
                entry.unread[role] = " + ".join("?" if v is None else text_of(v) for v in values)
                entry.has_a_blank = True
        return amounts

    def _numbers(self, role: str, index: int, wanted: list[bool] | None) -> list[float | None]:
        cells = [cell_at(entry.cells, index) for entry in self.entries]
        if wanted is not None:
            cells = [cell if keep else "" for cell, keep in zip(cells, wanted, strict=True)]
        column = NumberColumn.of(cells)
        decimal = column.mark_of_amounts(self.decimal_elsewhere, self.options.decimal)
        if column.doubtful and decimal is None:
            row = self.entries[cells.index(column.doubtful[0])].row
            raise decimal_question(self.layout.file, row, column.doubtful[0])
        values = {c: n for c, n in column.values(decimal).items() if 0 <= n <= LARGEST}
        for entry, cell in zip(self.entries, cells, strict=True):
            if cell not in values and not has_no_value(cell):
                entry.reject(role, cell, _("{role} must be a number, zero or more, not {value}."))
        return [values.get(cell) for cell in cells]
