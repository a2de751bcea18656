"""Choosing the sheet of a list, and the column for each role."""

from collections.abc import Mapping
from dataclasses import dataclass

from reliefplan.language import N_, _, listing, ngettext
from reliefplan.readers.cells import has_no_value, text_of
from reliefplan.readers.findings import Finding, Question, quoted
from reliefplan.readers.formats.decoding import ENCODINGS
from reliefplan.readers.formats.gis.layer_sheets import GEOMETRY_HEADING
from reliefplan.readers.formats.sheets_of_file import open_sheets, sheets_to_try
from reliefplan.readers.options import SITES, VILLAGES, ListKind, ReadOptions
from reliefplan.readers.places.headings import HeadedSheet, find_headings
from reliefplan.readers.places.vocabulary import EXACT, LIKELY, POSSIBLE
from reliefplan.readers.source import Source
from reliefplan.readers.values.degrees import parse_angle, split_position
from reliefplan.readers.values.numbers import is_number

ROLE_NAMES = {
    "id": N_("Id"),
    "name": N_("Name"),
    "population": N_("People"),
    "households": N_("Households"),
    "latitude": N_("Latitude"),
    "longitude": N_("Longitude"),
    "position": N_("Position in one cell"),
    "candidate": N_("Candidate site"),
    "capacity": N_("Capacity"),
    "cost": N_("Cost"),
}
_SAMPLE_ROWS = 500


@dataclass(frozen=True, eq=False)
class Layout:
    """Where a list is in its file. Roles may be missing, so that a page can offer to set them."""

    file: str
    kind: ListKind
    sheet_names: list[str]
    table: HeadedSheet
    columns: dict[str, int]
    undecided: dict[str, list[str]]
    """Roles that several columns fit equally well, with their headings."""
    findings: list[Finding]

    def heading(self, role: str) -> str:
        return self.table.headings[self.columns[role]]

    @property
    def has_positions(self) -> bool:
        return "position" in self.columns or {"latitude", "longitude"} <= self.columns.keys()

    def account(self) -> str:
        """Return how the file was understood, in one line."""
        sheet = self.table.sheet
        parts = [_("sheet {name}", name=quoted(sheet.name))] if sheet.name else []
        if sheet.encoding:
            parts.append(_(ENCODINGS.get(sheet.encoding, sheet.encoding.upper())))
        if self.table.head and sheet.first_row:
            parts.append(_("headings on row {row}", row=self.table.head.start + sheet.first_row))
        parts += [
            f"{_(ROLE_NAMES[role])} ← {quoted(self.heading(role))}"
            for role in self.kind.roles
            if role in self.columns
        ]
        if "id" not in self.columns:
            parts.append(_("ids numbered in order"))
        return _("{file}: {details}.", file=self.file, details=", ".join(parts))

    def column_question(self, role: str) -> Question:
        """Return the question that asks for a role's column."""
        if role in self.undecided:
            message = _("{file} has several columns for {role}: {columns}. Choose one.")
        else:
            message = _(
                "{file} has no known column for {role}. Choose one. The columns are {columns}."
            )
        headings = map(quoted, self.undecided.get(role, self.table.headings))
        text = message.format(
            file=self.file, role=quoted(_(ROLE_NAMES[role])), columns=listing(headings, most=20)
        )
        return Question(text, self.kind.columns_option, f"{role}=HEADING")


def lay_out(source: Source, kind: ListKind, options: ReadOptions) -> Layout:
    sheets, findings = open_sheets(source, options.encoding, kind.most)
    chosen: Mapping[str, str] = getattr(options, kind.columns_option)
    wanted_sheet = getattr(options, kind.sheet_option)
    names = [sheet.name for sheet in sheets if sheet.name]
    layouts = []
    for sheet in sheets_to_try(source.name, sheets, wanted_sheet, kind.sheet_option):
        table = find_headings(sheet, chosen.values())
        layout = Layout(source.name, kind, names, table, {}, {}, list(findings))
        _assign_roles(layout, chosen)
        layouts.append(layout)
    best = max(layouts, key=lambda layout: _merit(layout, chosen))
    if rivals := [each for each in layouts if each is not best and _is_rival(each, best)]:
        message = _(
            "Only sheet {sheet} of {file} was read. A list is also on {others}.",
            sheet=quoted(best.table.sheet.name),
            file=source.name,
            others=listing(quoted(rival.table.sheet.name) for rival in rivals),
        )
        best.findings.append(Finding(message, kind.sheet_option, "NAME"))
    if hidden_rows := best.table.sheet.hidden_rows:
        message = ngettext(
            "{file} has {count} hidden or filtered row, which was read too.",
            "{file} has {count} hidden or filtered rows, which were read too.",
            hidden_rows,
            file=source.name,
        )
        best.findings.append(Finding(message))
    for role, heading in chosen.items():
        if heading and role not in best.columns:
            raise Question(missing_column(best, heading), kind.columns_option, f"{role}=HEADING")
    return best


def missing_column(layout: Layout, heading: str) -> str:
    return _(
        "{file} has no column {heading}. Choose one. The columns are {columns}.",
        file=layout.file,
        heading=quoted(heading),
        columns=listing(map(quoted, layout.table.headings), most=20),
    )


def _has_sizes(layout: Layout) -> bool:
    return bool({layout.kind.size_role, "households"} & {*layout.columns, *layout.undecided})


def _is_the_other_list(layout: Layout) -> bool:
    """One workbook may hold both the villages and the sites."""
    counts_people = any(ranks.get("population", 0) >= EXACT for ranks in layout.table.ranks)
    return counts_people if layout.kind is SITES else not _has_sizes(layout)


def _is_rival(layout: Layout, best: Layout) -> bool:
    as_full = _has_sizes(layout) >= _has_sizes(best) and layout.has_positions >= best.has_positions
    return as_full and bool(layout.table.body)


def _merit(layout: Layout, chosen: Mapping[str, str]) -> tuple[int, ...]:
    """A pivot table has sizes but no positions, and fewer rows than the list that it sums."""
    return (
        len(chosen.keys() & layout.columns.keys()),
        layout.has_positions and not _is_the_other_list(layout),
        _has_sizes(layout) + layout.has_positions,
        bool(layout.table.body),
        not layout.table.sheet.hidden,
        bool(layout.columns.keys() & {"id", "name"}),
        len(layout.table.body),
    )


def _assign_roles(layout: Layout, chosen: Mapping[str, str]) -> None:
    table, columns = layout.table, layout.columns
    for role, heading in chosen.items():
        if heading and (index := table.find(heading)) is not None:
            columns[role] = index
    settled = set(chosen)
    if "households" in columns:
        settled.add("population")
    if not columns.keys() & {"latitude", "longitude"} and _has_own_geometry(table):
        columns.setdefault("position", table.titles.index(GEOMETRY_HEADING))
    # Names come last, as the headings of other roles often mention the place too.
    for role in sorted(layout.kind.roles, key=lambda role: role == "name"):
        is_coordinate = role in ("latitude", "longitude", "position")
        if role not in settled and not (is_coordinate and layout.has_positions):
            _assign(layout, role)


def _has_own_geometry(table: HeadedSheet) -> bool:
    """Moving a point in a GIS changes its geometry, and leaves its other columns stale."""
    if GEOMETRY_HEADING not in table.titles:
        return False
    cells = table.column(table.titles.index(GEOMETRY_HEADING))
    return any(str(cell).startswith("POINT") for cell in cells)


def _assign(layout: Layout, role: str) -> None:
    table = layout.table
    # Among a survey's hundred columns, "water tank capacity" is not a centre's.
    lowest = EXACT if layout.kind is VILLAGES and role in ("capacity", "cost") else POSSIBLE
    ranks = {
        index: each[role]
        for index, each in enumerate(table.ranks)
        if each.get(role, 0) >= lowest
        and index not in layout.columns.values()
        and _content_fits(table, index, role, each[role])
    }
    if not ranks:
        return
    if role in ("id", "name"):
        # A district's name repeats, so the column that tells most rows apart is the place's own.
        layout.columns[role] = max(
            ranks, key=lambda index: (ranks[index], len(set(table.column(index))))
        )
        return
    best = max(ranks, key=ranks.__getitem__)
    others = [index for index in ranks if table.column(index) != table.column(best)]
    if tied := [index for index in others if ranks[index] == ranks[best]]:
        layout.undecided[role] = [table.headings[index] for index in (best, *tied)]
        return
    layout.columns[role] = best
    sure = ranks[best] >= EXACT and all(ranks[index] < LIKELY for index in others)
    if not sure and (role == layout.kind.size_role or (layout.kind is SITES and role == "cost")):
        message = _(
            "In {file}, {role} was read from column {heading}. Check that it is the right one.",
            file=layout.file,
            role=quoted(_(ROLE_NAMES[role])),
            heading=quoted(table.headings[best]),
        )
        layout.findings.append(Finding(message, layout.kind.columns_option, f"{role}=HEADING"))


def _content_fits(table: HeadedSheet, index: int, role: str, rank: int) -> bool:
    """A heading that only hints at a role must be borne out by the cells below it."""
    if rank >= EXACT and role != "position":
        return role not in ("id", "name") or any(cell != "" for cell in table.column(index))
    cells = [cell for cell in table.column(index) if not has_no_value(cell)]
    if role == "id":
        return len(set(cells)) == len(cells) > len(table.body) / 2
    sample = cells[:_SAMPLE_ROWS]
    if role == "position":
        fitting = sum(_is_position(text_of(cell)) for cell in sample)
    elif role in ("latitude", "longitude"):
        fitting = sum(is_number(cell) or parse_angle(cell) is not None for cell in sample)
    else:
        fitting = sum(is_number(cell) != (role == "name") for cell in sample)
    return fitting > len(sample) / 2


def _is_position(text: str) -> bool:
    pair = split_position(text)
    return pair is not None and all(is_number(part) or parse_angle(part) for part in pair)
