"""A grid's people by district, and their scaling to official totals."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field

from reliefplan.language import _, listing, number
from reliefplan.model.area import DistrictTotal, LeftOutRow
from reliefplan.readers.findings import Finding, Question, people_text, quoted
from reliefplan.readers.joining.keys import ColumnPair, Link
from reliefplan.readers.joining.partners import Partners, Rows
from reliefplan.readers.joining.people_table import asking_of_the_table, of_the_table
from reliefplan.readers.options import ReadOptions
from reliefplan.readers.places.entries import PlaceList
from reliefplan.readers.places.entry import Entry
from reliefplan.readers.places.layout import Layout

_FAR_OFF = 2


@dataclass
class Scaling:
    """Rows are those of the boundary's polygons, or of the list's places."""

    factors: dict[int, float] = field(default_factory=dict)
    shares: dict[int, float | None] = field(default_factory=dict)
    districts: list[DistrictTotal] = field(default_factory=list)
    left_out: list[LeftOutRow] = field(default_factory=list)
    findings: list[Finding] = field(default_factory=list)
    account: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class OfficialTotals:
    table: Layout
    link: Link
    partners: Partners
    are_of_polygons: bool
    """Whether the link is to the boundary's polygons, and not to the list's places."""

    def scaling(
        self, people: dict[int, float], chosen: Collection[int], options: ReadOptions
    ) -> Scaling:
        """`people` is what the grid gives each row. Raises a Question if no total applies."""
        file, scaling = self.table.file, Scaling()
        partial, empty, unused = list[Entry](), list[Entry](), list[Entry]()
        for rows, totals in self._entries(options, scaling).items():
            estimated = sum(people.get(row, 0) for row in rows)
            if not rows:
                unused += totals
            elif not any(row in chosen for row in rows):
                continue
            elif not all(row in chosen for row in rows):
                partial += totals
            elif not estimated:
                empty += totals
            else:
                official = self._sum(totals, options)
                scaling.factors |= dict.fromkeys(rows, official / estimated)
                scaling.shares |= dict.fromkeys(rows, totals[0].share)
                name = self._name(totals[0])
                scaling.districts.append(DistrictTotal(name, round(estimated), official))
        unscaled = defaultdict[str, float](float)
        for row in filter(people.get, people.keys() - scaling.factors.keys()):
            unscaled[self._names.of_places.text(row)] += people[row]
        scaling.districts += [DistrictTotal(name, round(n)) for name, n in sorted(unscaled.items())]
        cause = _("The grid has nobody there.")
        scaling.left_out = [
            LeftOutRow(file, e.row, self._name(e), e.population, cause) for e in empty
        ]
        findings = list(self._warnings(partial, empty, unused, list(unscaled)))
        suggestions = self.partners.suggestion(file) if unscaled else []
        if not scaling.factors:
            texts = " ".join(finding.text for finding in findings)
            raise (
                suggestions[0].as_question()
                if suggestions
                else Question(texts, "join", "COLUMN=COLUMN")
            )
        scaling.findings += [*findings, *suggestions, *_far_off(scaling.districts)]
        message = _("The people were scaled to {file}, by {columns}.", file=file, columns=self.link)
        scaling.account += [message, *self.partners.account()]
        return scaling

    def _warnings(
        self, partial: list[Entry], empty: list[Entry], unused: list[Entry], unscaled: list[str]
    ) -> Iterator[Finding]:
        def naming(message: str, totals: list[Entry]) -> Finding:
            names = (f"{quoted(self._name(e))} ({people_text(e.population or 0)})" for e in totals)
            return Finding(message.format(file=self.table.file, names=listing(names)))

        if partial:
            message = _(
                "These totals of {file} are for more than the area, so were not used: {names}."
            )
            yield naming(message, partial)
        if empty:
            message = _(
                "The grid has nobody where {file} has people, so they are left out: {names}."
            )
            yield naming(message, empty)
        if unused:
            message = _("These totals of {file} fit no district, so were not used: {names}.")
            yield naming(message, unused)
        if unscaled and not partial:
            message = _("{file} has no total for these, which keep the grid's people: {names}.")
            yield Finding(
                message.format(file=self.table.file, names=listing(map(quoted, unscaled)))
            )

    @property
    def _names(self) -> ColumnPair:
        return (self.link.by_name or self.link).pairs[0]

    def _entries(self, options: ReadOptions, scaling: Scaling) -> dict[Rows, list[Entry]]:
        with asking_of_the_table():
            heading = self.link.pairs[0].of_people.heading
            table = PlaceList(
                self.table,
                options,
                needs_positions=False,
                split_by=heading,
                known_places=self.partners.places_of,
            )
        scaling.account += table.account
        scaling.findings += [of_the_table(f) for f in table.findings if f.option != "merge_rows"]
        groups = defaultdict(list)
        for entry in table.entries:
            groups[self.partners.places_of.get(entry.row, ())].append(entry)
        return groups

    def _name(self, entry: Entry) -> str:
        return self._names.of_people.text(entry.row) or entry.id

    def _sum(self, totals: list[Entry], options: ReadOptions) -> float:
        file = self.table.file
        for entry in totals:
            if entry.faults:
                message = _("{row} Correct this total, or remove it.", row=entry.bad_row(file))
                raise Question(message, "columns", "population=HEADING")
        if len(totals) > 1 and not options.merge_rows:
            message = _(
                "In {file}, rows {rows} are all totals for one district. If they are its parts, "
                "merge them. Otherwise keep one."
            )
            rows = listing(str(entry.row) for entry in totals)
            raise Question(message.format(file=file, rows=rows), "merge_rows")
        return sum(entry.population or 0 for entry in totals)


def _far_off(districts: list[DistrictTotal]) -> list[Finding]:
    names = [
        quoted(each.name)
        for each in districts
        if each.official is not None
        and not each.official / _FAR_OFF <= each.estimated <= each.official * _FAR_OFF
    ]
    message = _(
        "The grid is under half or over twice the official total in {names}. It may also be wrong "
        "about where people live there, or the area may be only a part of the district."
    )
    return [Finding(message.format(names=listing(names)))] if names else []


def totals_lines(districts: Collection[DistrictTotal]) -> list[str]:
    lines = []
    for each in districts:
        values = {"district": each.name or _("(empty)"), "people": people_text(each.estimated)}
        if each.official is None:
            lines.append(_("{district}: {people} in the grid.", **values))
        else:
            message = _("{district}: {people} in the grid, scaled to {total}.")
            lines.append(message.format(total=number(each.official), **values))
    return lines
