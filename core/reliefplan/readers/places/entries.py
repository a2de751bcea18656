"""The rows of a list of villages or sites, each read as far as it can be."""

from collections import Counter, defaultdict
from collections.abc import Collection
from dataclasses import replace

import numpy as np

from reliefplan.language import _, listing, number
from reliefplan.model import InputError
from reliefplan.model.area import Estimate, LeftOutRow
from reliefplan.readers.cells import Cell, cell_at, text_of
from reliefplan.readers.findings import BadRow, Question, quoted
from reliefplan.readers.in_need import Shares, share_column, with_mean_shares
from reliefplan.readers.options import SITES, VILLAGES, ReadOptions
from reliefplan.readers.places.districts import district_columns
from reliefplan.readers.places.entry import Entry, rows_warning
from reliefplan.readers.places.figures import FigureReader
from reliefplan.readers.places.layout import Layout
from reliefplan.readers.places.positions import Pair, read_positions, written_pairs
from reliefplan.readers.places.required_columns import check_columns
from reliefplan.readers.rows.district_rows import district_rows
from reliefplan.readers.rows.households import (
    added_up,
    are_households,
    households_warning,
    villages_of,
)
from reliefplan.readers.rows.merging import merged
from reliefplan.readers.rows.repeated_places import (
    check_rounds,
    groups_text,
    nearby_warning,
    repeats_warning,
    same_places,
)
from reliefplan.readers.rows.row_counts import (
    choice_account,
    too_many_places,
    unplaced_rows,
    value_key,
)
from reliefplan.readers.rows.row_status import set_aside
from reliefplan.readers.rows.totals_and_notes import find_asides

_ROWS_PER_PLACE = 2  # room for subtotals and rejected rows


class PlaceList:
    """A list's entries and warnings. Raises InputError if the list as a whole cannot be read."""

    def __init__(
        self,
        layout: Layout,
        options: ReadOptions,
        *,
        needs_positions: bool,
        split_by: str = "",
        with_people: bool = True,
        known_places: Collection[int] = (),
    ) -> None:
        """Rows that differ in the column `split_by` go to different areas, so never repeat.

        Without `with_people`, a table or a grid is to give the places their people. The
        rows in `known_places` have a partner in another file, and so are no totals.
        """
        self.layout, self._options = layout, options
        self.findings = list(layout.findings)
        self.account = [layout.account()]
        """Sentences on how the file was understood."""
        self.estimate: Estimate | None = None
        self.left_out_elsewhere: list[LeftOutRow] = []
        """The people of that table or grid who have no place."""
        for question in layout.questions:
            raise question
        merging = options.merge_rows and layout.kind is VILLAGES
        if len(layout.table.body) > _ROWS_PER_PLACE * layout.kind.most and not merging:
            raise too_many_places(layout)
        check_columns(layout, options, needs_positions, with_people=with_people)
        pairs = dict(zip(layout.table.body, written_pairs(layout), strict=True))
        # With no people to add up, a place called Soma is no total, as in a list of sites.
        judged = layout if with_people else replace(layout, kind=SITES)
        asides = find_asides(judged, list(pairs.values())) if pairs else {}
        asides = {row: finding for row, finding in asides.items() if row not in known_places}
        self.findings += asides.values()
        self.entries = [Entry(n, row) for n, row in layout.table.body.items() if n not in asides]
        if not self.entries:
            raise InputError(_("{file} has no rows below its headings.", file=layout.file))
        if layout.where:
            self.account.append(choice_account(layout))
            self.findings += unplaced_rows(layout)
        self._decimal_elsewhere: str | None = None
        self._read_districts()
        self._read_labels()
        if layout.has_positions:
            self._read_positions([pairs[entry.row] for entry in self.entries], needs_positions)
        figures = FigureReader(layout, options, self.entries, self._decimal_elsewhere)
        if layout.kind is VILLAGES and with_people:
            figures.read_people()
        if layout.kind is VILLAGES:
            figures.read_candidates()
            self._read_shares()
        figures.read_site_figures()
        self.findings += figures.findings
        self.cures = figures.cures
        self._check_widths()
        self.set_aside: list[Entry] = []
        """The rows that the list itself rules out. They are not among `entries`."""
        is_listed_villages = (
            layout.kind is VILLAGES and with_people and not layout.table.sheet.is_typed
        )
        if is_listed_villages:  # first, as a district's total counts its closed sites too
            totals, findings = district_rows(layout, self.entries)
            self.entries = [entry for entry in self.entries if entry.row not in totals]
            self.findings += findings
        self._set_aside()
        if is_listed_villages:
            self._settle_repeats(merging, layout.table.find(split_by) if split_by else None)
        self._name_sheets()
        if len(self.entries) > layout.kind.most:
            raise too_many_places(layout)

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
            is_typed = self.layout.table.sheet.is_typed
            alike = sum(len(group) - 1 for group in same_places(entries))
            can_merge = self.layout.kind is VILLAGES and alike >= len(entries) - len(rows)
            message = _(
                "In {file}, ids repeat: {repeats}. "
                "Give each place its own id, or choose another column for the ids.",
                file=self.layout.file,
                repeats=listing(repeats),
            )
            raise Question(
                message,
                self.layout.kind.columns_option,
                "id=HEADING",
                other_option="merge_rows" if can_merge and not is_typed else None,
            )

    def _name_sheets(self) -> None:
        """The rows of several sheets are numbered as one list, which the planner cannot see."""
        if not (origins := self.layout.table.sheet.origins):
            return
        for entry in *self.entries, *self.set_aside:
            if entry.faults and entry.row in origins:
                sheet, row = origins[entry.row]
                message = _("It is on sheet {sheet}, row {row}.", sheet=quoted(sheet), row=row)
                entry.faults.append(message)
        starts = {sheet: row for row, (sheet, _own_row) in reversed(list(origins.items()))}
        sheets = (
            _("{sheet} from row {row}", sheet=quoted(sheet), row=row)
            for sheet, row in reversed(starts.items())
        )
        message = _("{file}: the sheets' rows are numbered as one list: {sheets}.")
        self.account.append(message.format(file=self.layout.file, sheets=listing(sheets, most=50)))

    def _set_aside(self) -> None:
        causes, findings = set_aside(self.layout, self.entries)
        self.set_aside = [entry for entry in self.entries if entry.row in causes]
        self.entries = [entry for entry in self.entries if entry.row not in causes]
        for entry in self.set_aside:
            entry.faults = [causes[entry.row]]
        if not self.entries:
            raise findings[-1].as_question()
        self.findings += findings

    def _settle_repeats(self, merging: bool, split_by: int | None) -> None:
        parts, groups = defaultdict(list), []
        for entry in self.entries:
            parts[value_key(cell_at(entry.cells, split_by))].append(entry)
        if are_households(self.entries):
            if merging:
                self._add_up_households(list(parts.values()))
                return
            self.findings.append(households_warning(self.layout.file, self.entries))
        for part in parts.values():
            check_rounds(self.layout, part, merging=merging)
            groups += same_places([entry for entry in part if not entry.faults])
            self.findings += nearby_warning(self.layout, part)
        if not merging:
            self.findings += repeats_warning(self.layout.file, groups)
            return
        with_mean_shares(groups)
        self.entries, findings = merged(self.layout, self.entries, groups)
        self.findings += findings
        if groups:
            message = _("{file}: rows were merged, and their people added up, for {places}.")
            self.account.append(message.format(file=self.layout.file, places=groups_text(groups)))

    def _add_up_households(self, parts: list[list[Entry]]) -> None:
        for part in parts:
            check_rounds(self.layout, part, merging=True)
        villages = [village for part in parts for village in villages_of(part)]
        with_mean_shares(villages)
        self.entries = added_up(self.entries, villages)
        message = _(
            "{file}: {rows} rows of households were added up into {count} villages, each at its "
            "most central household.",
            file=self.layout.file,
            rows=number(sum(map(len, villages))),
            count=number(len(villages)),
        )
        self.account.append(message)

    def _read_shares(self) -> None:
        table = self.layout.table
        if (column := share_column(table, self._options)) is not None:
            shares = Shares(self.layout.file, table, column)
            self.account.append(shares.account())
            for entry in self.entries:
                shares.give(entry, entry.row)

    def _cells(self, role: str) -> list[Cell]:
        return [cell_at(entry.cells, self.layout.columns.get(role)) for entry in self.entries]

    def _read_districts(self) -> None:
        self.district_headings: list[str] = []
        if self.layout.kind is not VILLAGES:
            return
        columns = district_columns(self.layout)
        self.district_headings = [self.layout.table.headings[column] for column in columns]
        spellings: dict[tuple[int, str], str] = {}
        for entry in self.entries:
            names = [" ".join(text_of(cell_at(entry.cells, each)).split()) for each in columns]
            entry.districts = tuple(
                spellings.setdefault((level, name.casefold()), name)
                for level, name in enumerate(names)
            )

    def _read_labels(self) -> None:
        prefix = "" if self.layout.kind is VILLAGES else "S"
        has_ids = "id" in self.layout.columns
        labels = zip(self.entries, self._cells("id"), self._cells("name"), strict=True)
        for count, (entry, own_id, name) in enumerate(labels, 1):
            entry.id, entry.name = text_of(own_id) if has_ids else f"{prefix}{count}", text_of(name)
        unnamed = [entry for entry in self.entries if not entry.id]
        for entry in unnamed:
            entry.id = f"{prefix}row-{entry.row}"
        self.findings += rows_warning(
            self.layout.file,
            _("In {file}, these rows had no id and were given one: {rows}."),
            unnamed,
        )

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
            self.findings += rows_warning(
                self.layout.file,
                _("In {file}, rows {rows} have no position, so the map is a sketch."),
                [entry for entry in self.entries if entry.latitude is None],
            )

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
