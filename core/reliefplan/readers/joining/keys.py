"""Finding, by their values, the columns that tie two tables together."""

import re
from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from reliefplan.language import _, listing
from reliefplan.readers.cells import has_no_value, text_of
from reliefplan.readers.findings import Question, quoted
from reliefplan.readers.options import Choices, as_list
from reliefplan.readers.places.districts import is_about_a_district
from reliefplan.readers.places.headings import HeadedSheet
from reliefplan.readers.places.layout import Layout
from reliefplan.readers.rows.row_counts import value_key, value_of
from reliefplan.readers.values.numbers import is_number
from reliefplan.readers.vocabulary import mentions

_CODE = re.compile(r"(?:([a-z])[a-z]{0,3} )?(\d[\d ]*)(?: [a-z]{1,3}(?: \d+)?)*")
_NO_KEY = "<date>|<round>|<status>|<kind>|<review>|<person>"
_LABEL_ROLES = ("id", "name")

Key = tuple[str, ...]


def code_pattern(key: str) -> str:
    """Return what GM0309 and GMB309 share, or 007 and 7. Empty if this is no code."""
    code = _CODE.fullmatch(key)
    return (
        f"{code[1] or ''}#{code[2].replace(' ', '').lstrip('0')}{key[code.end(2) :]}"
        if code
        else ""
    )


@dataclass(frozen=True, eq=False)
class KeyColumn:
    table: HeadedSheet
    index: int

    @property
    def heading(self) -> str:
        return self.table.headings[self.index]

    @cached_property
    def keys(self) -> dict[int, str]:
        """By row, whatever the case, accents and spacing. Empty where the cell is."""
        cells = self.table.column(self.index)
        known = {cell: value_key(cell) for cell in set(cells)}
        return dict(zip(self.table.body, map(known.__getitem__, cells), strict=True))

    @cached_property
    def distinct(self) -> set[str]:
        return set(self.keys.values()) - {""}

    @cached_property
    def patterns(self) -> set[str]:
        return set(map(code_pattern, self.distinct)) - {""}

    @cached_property
    def holds_codes(self) -> bool:
        sample = [value_key(cell) for cell in self.table.sample(self.index)]
        return sum(bool(re.search(r"\d\d|^\d+$", key)) for key in sample) > len(sample) / 2

    @cached_property
    def rows_to_a_value(self) -> float:
        return sum(map(bool, self.keys.values())) / max(1, len(self.distinct))

    def text(self, row: int) -> str:
        cells = self.table.body[row]
        return value_of(cells[self.index]) if self.index < len(cells) else ""


class ColumnPair(NamedTuple):
    of_places: KeyColumn
    of_people: KeyColumn

    @property
    def shared(self) -> int:
        return len(self.of_places.distinct & self.of_people.distinct)

    @property
    def nearly_shared(self) -> int:
        return max(self.shared, len(self.of_places.patterns & self.of_people.patterns))


@dataclass(frozen=True)
class Link:
    """How the rows of a table of people find their places."""

    pairs: list[ColumnPair]
    """A code, or a name and then the districts that tell namesakes apart."""
    by_name: "Link | None" = None
    """For the rows that a code does not settle."""

    @cached_property
    def place_keys(self) -> dict[int, Key]:
        return _keys([pair.of_places for pair in self.pairs])

    @cached_property
    def people_keys(self) -> dict[int, Key]:
        return _keys([pair.of_people for pair in self.pairs])

    @property
    def districts(self) -> list[ColumnPair]:
        return (self.by_name or self).pairs[1:]

    def __str__(self) -> str:
        return listing(f"{quoted(a.heading)} = {quoted(b.heading)}" for a, b in self.pairs)


def _keys(columns: list[KeyColumn]) -> dict[int, Key]:
    """A row with no code or name has no key."""
    first = columns[0].keys
    return {row: tuple(column.keys[row] for column in columns) for row in first if first[row]}


def key_columns(table: HeadedSheet, taken: Collection[int] = ()) -> list[KeyColumn]:
    """Return the columns of names and codes. Figures and row numbers agree only by chance."""

    def may_be_a_key(index: int) -> bool:
        heading = f"{table.questions[index]} {table.tags[index]}"
        sample = [cell for cell in table.sample(index) if not has_no_value(cell)]
        if not sample or mentions(_NO_KEY, heading):
            return False
        if sum(map(is_number, sample)) <= len(sample) / 2:
            return True
        is_long = all(re.fullmatch(r"\d{6,}", text_of(cell)) for cell in sample)
        is_a_code = mentions("<code>|pcod|cod", heading) or is_about_a_district(table, index)
        return (is_a_code or is_long) and not mentions("^<row_number>", heading)

    indices = (index for index in range(len(table.titles)) if index not in taken)
    return [KeyColumn(table, index) for index in indices if may_be_a_key(index)]


def key_columns_of(layout: Layout, table: HeadedSheet) -> list[KeyColumn]:
    roles = layout.columns.keys() - set(_LABEL_ROLES)
    return key_columns(table, {index for role in roles for index in layout.columns_of(role)})


def find_link(of_places: list[KeyColumn], of_people: list[KeyColumn]) -> Link | None:
    """Return the codes that two tables share, or else the names. None if they share nothing."""
    pairs = [ColumnPair(a, b) for a in of_places for b in of_people]
    pairs = [pair for pair in pairs if pair.of_places.holds_codes == pair.of_people.holds_codes]
    code = max(
        (pair for pair in pairs if pair.of_people.holds_codes and pair.nearly_shared),
        key=lambda pair: (pair.nearly_shared, pair.shared),
        default=None,
    )
    name = max(
        (pair for pair in pairs if not pair.of_people.holds_codes and _may_be_names(pair)),
        key=lambda pair: (pair.shared, not any(map(_is_of_districts, pair))),
        default=None,
    )
    by_name = name and Link([name, *_districts_of(name, pairs)])
    if code is None or (by_name is not None and not _is_better(code, by_name)):
        return by_name
    # The names may be those of the districts, and then settle nothing.
    return Link([code], by_name if name and not _is_wider(name, code) else None)


def chosen_link(
    places: tuple[str, HeadedSheet], people: tuple[str, HeadedSheet], chosen: Choices
) -> Link:
    """Return the link that the planner named. Each side is a file's name and its table."""

    def column(file: str, table: HeadedSheet, heading: str) -> KeyColumn:
        if (index := table.find(heading)) is None:
            message = _(
                "{file} has no column {heading}. Choose one. The columns are {columns}.",
                file=file,
                heading=quoted(heading),
                columns=listing(map(quoted, table.headings), most=20),
            )
            raise Question(message, "join", "COLUMN=COLUMN")
        return KeyColumn(table, index)

    pairs = [
        ColumnPair(column(*places, own), column(*people, other))
        for own, others in chosen.items()
        for other in as_list(others)
    ]
    pairs.sort(key=lambda pair: -len(pair.of_people.distinct))
    if len(pairs) == 1 and not pairs[0].of_people.holds_codes:
        others = [ColumnPair(a, b) for a in key_columns(places[1]) for b in key_columns(people[1])]
        if max(column.rows_to_a_value for column in pairs[0]) > 1:
            pairs += _districts_of(pairs[0], others)
    elif len(pairs) == 1:
        names = [
            [each for each in key_columns(table) if not each.holds_codes]
            for _file, table in (places, people)
        ]
        if (by_name := find_link(*names)) and not _is_wider(by_name.pairs[0], pairs[0]):
            return Link(pairs, by_name)
    return Link(pairs)


def _is_of_districts(column: KeyColumn) -> bool:
    return is_about_a_district(column.table, column.index)


def _may_be_names(pair: ColumnPair) -> bool:
    """One value on every row, such as the country, ties nothing together."""
    return pair.shared > 0 and (
        len(pair.of_people.distinct) > 1 or pair.of_people.rows_to_a_value == 1
    )


def _is_wider(pair: ColumnPair, other: ColumnPair) -> bool:
    return pair.of_people.rows_to_a_value > 2 * other.of_people.rows_to_a_value


def _is_better(code: ColumnPair, by_name: Link) -> bool:
    name = by_name.pairs[0]
    if code.of_people.rows_to_a_value > 1.1 * name.of_people.rows_to_a_value:
        return code.shared >= name.shared  # or else it is the code of a district
    if 2 * code.shared < name.shared:
        return code.nearly_shared > len(
            {*by_name.place_keys.values()} & {*by_name.people_keys.values()}
        )
    # Two files may each number their rows from 1, and then the names disagree.
    return _is_wider(name, code) or _agreement(code, name) >= 0.5 or 2 * name.shared < code.shared


def _agreement(key: ColumnPair, other: ColumnPair) -> float:
    """Return the share of the rows that meet by one pair of columns and agree in another."""
    known = defaultdict(set)
    for row, value in key.of_places.keys.items():
        known[value].add(other.of_places.keys[row])
    agreeing = [
        other.of_people.keys[row] in known[value] - {""}
        for row, value in key.of_people.keys.items()
        if value and value in known
    ]
    return sum(agreeing) / max(1, len(agreeing))


def _districts_of(name: ColumnPair, pairs: list[ColumnPair]) -> list[ColumnPair]:
    """Return the narrowest district that both tables give, and any that part namesakes."""

    def is_a_district(pair: ColumnPair) -> bool:
        if any(one.index == other.index for one, other in zip(pair, name, strict=True)):
            return False
        is_wider = len(pair.of_people.distinct) < 0.75 * len(name.of_people.distinct)
        fits = is_wider or any(map(_is_of_districts, pair))
        return fits and pair.shared > 0 and _agreement(name, pair) >= 0.6

    def told_apart(chosen: list[ColumnPair]) -> int:
        link = Link([name, *chosen])
        return len({*link.place_keys.values()}) + len({*link.people_keys.values()})

    chosen: list[ColumnPair] = []
    for pair in sorted(
        filter(is_a_district, pairs), key=lambda each: (-each.shared, -_agreement(name, each))
    ):
        if not chosen or (
            len(pair.of_people.distinct) > 1 and told_apart([*chosen, pair]) > told_apart(chosen)
        ):
            chosen.append(pair)
    return chosen
