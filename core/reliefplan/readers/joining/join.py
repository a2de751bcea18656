"""Giving a list's places the people of a table. No row is lost unnamed, and none counts twice."""

import difflib
from collections import defaultdict
from dataclasses import replace

import numpy as np

from reliefplan.language import _, listing, ngettext, number
from reliefplan.model.area import Estimate, LeftOutRow
from reliefplan.readers.findings import Finding, Question, people_text, quoted
from reliefplan.readers.in_need import whole_people, with_mean_shares
from reliefplan.readers.joining.keys import Link
from reliefplan.readers.joining.partners import Partners, Rows
from reliefplan.readers.joining.people_table import asking_of_the_table, of_the_table
from reliefplan.readers.options import ReadOptions
from reliefplan.readers.places.entries import PlaceList
from reliefplan.readers.places.entry import Entry
from reliefplan.readers.places.layout import Layout
from reliefplan.readers.rows.merging import merged
from reliefplan.readers.rows.repeated_places import same_places

_LEAST_LIKENESS = 0.5


class Join:
    """Raises a Question if most of the table cannot be placed without the planner's word."""

    def __init__(
        self, places: PlaceList, table: Layout, link: Link, partners: Partners, options: ReadOptions
    ) -> None:
        self._places, self._link, self._partners, self._options = places, link, partners, options
        self._entries = {entry.row: entry for entry in places.entries}
        self._file = table.file
        self._of_other_places = self._rows_of_other_places(table)
        body = {n: row for n, row in table.table.body.items() if n not in self._of_other_places}
        if not body:
            raise self._nothing_joined()
        with asking_of_the_table():
            self._table = PlaceList(
                replace(table, table=replace(table.table, chosen=body)),
                options,
                needs_positions=False,
                split_by=link.pairs[0].of_people.heading,
                known_places={
                    row for row, rows in partners.places_of.items() if rows[0] in self._entries
                },
            )
        self._unplaced: list[Entry] = []
        self._uncounted: list[Entry] = []
        self._repeated: list[Entry] = []
        self._spread: list[Entry] = []
        """The rows of people that fit several places."""

    def apply(self) -> None:
        places, groups = self._places, defaultdict(list)
        for entry in self._table.entries:
            if rows := self._partners.places_of.get(entry.row):
                groups[rows].append(entry)
            else:
                self._leave_unplaced(entry)
        for rows, people in groups.items():
            self._settle(rows, people)
        self._leave_uncounted({row for rows in groups for row in rows})
        places.entries = [entry for entry in places.entries if entry.row in self._entries]
        self._ask_if_most_is_lost()
        self._report()

    def _rows_of_other_places(self, table: Layout) -> set[int]:
        """Return the rows that are about places that the planner did not choose."""
        chosen, places_of = self._places.layout.table.body.keys(), self._partners.places_of
        if len(chosen) == len(self._places.layout.whole.body):
            return set()
        others = {row for row, rows in places_of.items() if chosen.isdisjoint(rows)}
        for own, theirs in self._link.districts:
            elsewhere = own.distinct - {own.keys[row] for row in chosen}
            others |= {
                n for n, key in theirs.keys.items() if key in elsewhere and n not in places_of
            }
        return others & table.table.body.keys()

    def _settle(self, rows: Rows, people: list[Entry]) -> None:
        listed = [self._entries[row] for row in rows if row in self._entries]
        if not listed:
            self._leave_out(people, [], _("Its place in {file} is left out.", file=self._own_file))
            return
        places = self._without_copies(listed)
        if (counted := self._one_row(people, places)) is None:
            return
        if len(rows) - len(listed) + len(places) > 1:
            self._spread.append(counted)
            if not self._options.spread_evenly:
                message = _("{key} fits several places, and it is not known how many live in each.")
                self._leave_out([counted], places, message.format(key=self._key_of(counted)))
                return
        # Places outside the chosen area keep their part.
        parts = len(places) + len(set(rows) - self._places.layout.table.body.keys())
        counts = [counted.population]
        if parts > 1:
            counts = whole_people(np.full(parts, (counted.population or 0) / parts)).tolist()
        for place, count in zip(places, counts, strict=False):
            self._give(place, counted, count)

    def _without_copies(self, places: list[Entry]) -> list[Entry]:
        for first, *copies in same_places(places) if len(places) > 1 else ():
            self._leave_out([], copies, _("It repeats row {row}.", row=first.row))
        return [place for place in places if place.row in self._entries]

    def _one_row(self, people: list[Entry], places: list[Entry]) -> Entry | None:
        """Return the one row that counts these places' people, or leave them all out."""
        first, *rest = people
        if not rest:
            return first
        if self._options.merge_rows and len(places) == 1 and not any(e.faults for e in people):
            with_mean_shares([people])
            self._places.findings += merged(self._table.layout, people, [people])[1]
            return first
        if len(rest) == 1 and first.cells == rest[0].cells:
            self._leave_out(rest, [], _("It repeats row {row}.", row=first.row))
            return first
        self._repeated += people if len(places) == 1 else []
        cause = _(
            "{key} is on several rows of {file}: {rows}.",
            key=self._key_of(first),
            file=self._file,
            rows=listing(str(entry.row) for entry in people),
        )
        self._leave_out(people, places, cause)
        return None

    def _give(self, place: Entry, counted: Entry, people: float | None) -> None:
        place.population, place.name = people, place.name or counted.name
        place.share = counted.share if place.share is None else place.share
        place.has_a_blank |= counted.has_a_blank
        place.unread |= counted.unread
        if counted.faults:
            message = _(
                "In {file}, row {row}: {cause}",
                file=self._file,
                row=counted.row,
                cause=" ".join(counted.faults),
            )
            place.faults.append(message)
        if not self._places.district_headings:
            place.districts = counted.districts

    def _leave_out(self, people: list[Entry], places: list[Entry], cause: str) -> None:
        for entry in *people, *places:
            entry.faults = [cause]
        self._unplaced += people
        self._uncounted += places
        for place in places:
            del self._entries[place.row]

    def _leave_unplaced(self, entry: Entry) -> None:
        message = _("{file} has no place {key}.", file=self._own_file, key=self._key_of(entry))
        self._leave_out([entry], [], message)

    def _leave_uncounted(self, settled: set[int]) -> None:
        """A place whose rows of people were not chosen is not chosen either."""
        chosen = self._table.layout.table.body.keys() | self._of_other_places
        not_chosen = {rows for row, rows in self._partners.places_of.items() if row not in chosen}
        for row in {row for rows in not_chosen for row in rows} - settled:
            self._entries.pop(row, None)
        for place in [entry for row, entry in self._entries.items() if row not in settled]:
            key = ", ".join(filter(None, (own.text(place.row) for own, _other in self._link.pairs)))
            message = _("{file} gives no people for {key}.", file=self._file, key=quoted(key))
            self._leave_out([], [place], message)

    @property
    def _own_file(self) -> str:
        return self._places.layout.file

    def _key_of(self, entry: Entry) -> str:
        texts = (column.text(entry.row) for _own, column in self._link.pairs)
        return quoted(", ".join(filter(None, texts)))

    def _ask_if_most_is_lost(self) -> None:
        half = len(self._table.entries) / 2
        if len(self._repeated) > half:
            raise self._repeats_finding().as_question()
        if len(self._spread) > half and not self._options.spread_evenly:
            raise self._spread_finding().as_question()
        if not self._entries:
            raise self._nothing_joined()
        is_poor = len(self._unplaced) > half and len(self._uncounted) > len(self._entries)
        if is_poor and not self._options.skip_bad_rows:
            raise self._lost_finding().as_question().or_else("skip_bad_rows")

    def _nothing_joined(self) -> Question:
        for finding in self._partners.suggestion(self._file):
            return finding.as_question()
        message = _(
            "No chosen row of {people} has a place in {places}, by {columns}. Choose other columns "
            "or other rows."
        )
        text = message.format(people=self._file, places=self._own_file, columns=self._link)
        return Question(text, "join", "COLUMN=COLUMN")

    def _repeats_finding(self) -> Finding:
        message = _(
            "In {file}, these places have several rows: {keys}. If the rows are different people, "
            "such as households, merge them. Otherwise keep one row for each.",
            file=self._file,
            keys=listing(dict.fromkeys(map(self._key_of, self._repeated)), most=5),
        )
        return Finding(message, "merge_rows")

    def _spread_finding(self) -> Finding:
        message = _(
            "In {file}, {keys} each fit several places of {places}, so it is not known how many "
            "people live in each. Add a population grid, with this table as its totals. Or spread "
            "each row's people evenly over its places, which is a rough estimate.",
            file=self._file,
            keys=listing(map(self._key_of, self._spread), most=3),
            places=self._own_file,
        )
        return Finding(message, "spread_evenly")

    def _lost_rows(self) -> list[LeftOutRow]:
        rows = []
        for entry in sorted([*self._unplaced, *self._table.set_aside], key=lambda each: each.row):
            label = " ".join(
                dict.fromkeys([self._link.pairs[0].of_people.text(entry.row), entry.name])
            )
            row = entry.bad_row(self._file)
            rows.append(LeftOutRow(*row._replace(label=label.strip()[:80] or row.label)))
        return rows

    def _lost_finding(self) -> Finding:
        sentences = []
        if self._unplaced:
            people = people_text(sum(entry.population or 0 for entry in self._unplaced))
            sentences.append(
                ngettext(
                    "{count} row of {file}, with {people}, is left out with no place: {rows}.",
                    "{count} rows of {file}, with {people}, are left out with no place: {rows}.",
                    len(self._unplaced),
                    file=self._file,
                    people=people,
                    rows=listing(map(self._key_of, self._unplaced), most=5),
                )
            )
        if self._uncounted:
            sentences.append(
                ngettext(
                    "{count} place of {file} has no count of people, and is left out: {rows}.",
                    "{count} places of {file} have no count of people, and are left out: {rows}.",
                    len(self._uncounted),
                    file=self._own_file,
                    rows=listing((quoted(e.name or e.id) for e in self._uncounted), most=5),
                )
            )
        details = [str(entry.bad_row(self._file)) for entry in self._unplaced]
        details += [str(entry.bad_row(self._own_file)) for entry in self._uncounted]
        return Finding(" ".join(sentences), "join", "COLUMN=COLUMN", details)

    def _other_names(self) -> list[Finding]:
        """A code may have been given to another place since the table was made."""
        if self._link.by_name is None:
            return []
        own, theirs = self._link.by_name.pairs[0]
        differing = [
            _(
                "{place} for {value}",
                place=quoted(own.text(rows[0])),
                value=quoted(theirs.text(row)),
            )
            for row, rows in self._partners.places_of.items()
            if rows[0] in self._entries and not _are_alike(own.keys[rows[0]], theirs.keys[row])
        ]
        message = _(
            "These were joined by their codes, but their names differ. Check them: {pairs}."
        )
        return [Finding(message.format(pairs=listing(dict.fromkeys(differing))))] * bool(differing)

    def _report(self) -> None:
        places, table = self._places, self._table
        places.set_aside += self._uncounted
        places.left_out_elsewhere += self._lost_rows()
        if not places.district_headings:
            places.district_headings = table.district_headings
        # Its rows for one place were settled here, and not as the table's own warning says.
        findings = [of_the_table(each) for each in table.findings if each.option != "merge_rows"]
        findings += [self._lost_finding()] if self._unplaced or self._uncounted else []
        findings += self._partners.suggestion(self._file)
        findings += [self._repeats_finding()] if self._repeated else []
        if self._spread and self._options.spread_evenly:
            places.estimate = Estimate(self._file, "spread")
        elif self._spread:
            findings.append(self._spread_finding())
        places.findings += [*findings, *self._other_names()]
        message = _(
            "{people} gave their people to {count} places of {places}, by {columns}.",
            people=self._file,
            count=number(len(places.entries)),
            places=self._own_file,
            columns=self._link,
        )
        places.account += [*table.account, message, *self._partners.account()]
        if self._of_other_places:
            message = _("{file}: {count} of its rows are about places that were not chosen.")
            count = number(len(self._of_other_places))
            places.account.append(message.format(file=self._file, count=count))


def _are_alike(one: str, other: str) -> bool:
    if one in other or other in one or one.isascii() != other.isascii():
        return True
    return difflib.SequenceMatcher(None, one, other).ratio() >= _LEAST_LIKENESS
