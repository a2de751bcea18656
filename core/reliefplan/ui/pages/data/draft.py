"""Files, answers and edits that the planner is still working on."""

import uuid
from dataclasses import dataclass, field, replace
from typing import Any

from reliefplan.language import current_language
from reliefplan.model import Area, InputError, Problem
from reliefplan.readers import Reading, ReadOptions, Source
from reliefplan.readers.areas import assemble, outdated_distances, read_list, solvable
from reliefplan.readers.checks.plausibility import likely_mistakes
from reliefplan.readers.options import SITES, VILLAGES
from reliefplan.readers.places.column_roles import Layout, lay_out
from reliefplan.readers.places.entries import PlaceList
from reliefplan.readers.source import TypedTable
from reliefplan.ui.pages.data import typed_tables

KINDS = {"villages": VILLAGES, "sites": SITES}


@dataclass
class Attempt:
    """How far reading got. Bad rows are skipped here, and agreed to when the area is used."""

    lists: dict[str, PlaceList] = field(default_factory=dict)
    reading: Reading | None = None
    error: InputError | None = None


@dataclass(eq=False)
class Draft:
    name: str
    sources: dict[str, Source]
    """By slot: "villages", and perhaps "sites" and "distances"."""
    options: ReadOptions = field(default_factory=ReadOptions)
    credit: str = ""
    edits: dict[str, TypedTable] = field(default_factory=dict)
    """Edited tables, which stand in for their sources."""
    changed: bool = True
    """Whether it holds anything that the area in use does not."""
    edition: str = field(default_factory=lambda: uuid.uuid4().hex)
    """Changes whenever the tables change other than by typing in them."""
    _area: Area | None = None
    _attempts: dict[str, Attempt] = field(default_factory=dict)

    @classmethod
    def of(cls, problem: Problem) -> "Draft":
        area = problem.area
        tables = typed_tables.tables_of_area(problem)
        return cls(area.name, tables, credit=area.credit, changed=False, _area=area)

    def _touch(self, *, by_typing: bool = False) -> None:
        self.changed, self._area, self._attempts = True, None, {}
        if not by_typing:
            self.edition = uuid.uuid4().hex

    def rename(self, name: str) -> None:
        self.name = name.strip() or self.name
        self._touch()

    def answer(self, **options: Any) -> None:
        self.options = replace(self.options, **options)
        self._touch()

    def edit(self, slot: str, table: TypedTable) -> None:
        self.edits[slot] = table
        self._touch(by_typing=True)

    def undo_edits(self, slot: str) -> None:
        del self.edits[slot]
        self._touch()

    def swap(self, slot: str) -> None:
        if table := self.typed_table(slot):
            self.edits[slot] = typed_tables.with_swapped_coordinates(table)
            self._touch()
        else:
            option = KINDS[slot].swap_option
            self.answer(**{option: not getattr(self.options, option)})

    def attach(self, slot: str, source: Source | None) -> None:
        """Add, replace or remove the sites or the distances."""
        self.sources.pop(slot, None)
        self.edits.pop(slot, None)
        if source is not None:
            self.sources[slot] = source
        self.answer(**_unanswered(slot))

    def typed_table(self, slot: str) -> TypedTable | None:
        table = self.edits.get(slot, self.sources.get(slot))
        return table if isinstance(table, TypedTable) else None

    def editable(self, slot: str) -> TypedTable | None:
        if table := self.typed_table(slot):
            return table
        places = self.attempt().lists.get(slot)
        return typed_tables.table_of_list(slot, places) if places else None

    def layout(self, slot: str) -> Layout | None:
        """Return what the controls for a file need, even if an answer no longer fits the file."""
        if slot not in self.sources or self.typed_table(slot):
            return None
        if places := self.attempt().lists.get(slot):
            return places.layout
        for options in self.options, replace(self.options, **_unanswered(slot)):
            try:
                return lay_out(self.sources[slot], KINDS[slot], options)
            except InputError:
                continue
        return None

    def attempt(self) -> Attempt:
        language = current_language()
        if language not in self._attempts:
            attempt = Attempt()
            try:
                attempt.reading = self._read(attempt.lists)
            except InputError as error:
                attempt.error = error
            self._attempts[language] = attempt
        return self._attempts[language]

    def _read(self, lists: dict[str, PlaceList]) -> Reading:
        if self._area is not None:
            return Reading(self._area, likely_mistakes(self._area))
        sources, options = self.sources | self.edits, replace(self.options, skip_bad_rows=True)
        for slot in filter(self.typed_table, sources):
            options = replace(options, **_unanswered(slot))
        for slot, kind in KINDS.items():
            if slot in sources:
                lists[slot] = read_list(
                    sources[slot], kind, options, has_distances="distances" in sources
                )
        has_new_sites = "sites" in sources and not isinstance(self.sources["sites"], TypedTable)
        if has_new_sites and self.typed_table("distances"):
            raise outdated_distances(self.name)
        reading = assemble(
            self.name, lists["villages"], lists.get("sites"), sources.get("distances"), options
        )
        return solvable(replace(reading, area=replace(reading.area, credit=self.credit)))


def _unanswered(slot: str) -> dict[str, Any]:
    """Return the defaults of the options that describe one file alone."""
    if slot not in KINDS:
        return {"distance_sheet": None, "distance_unit": None}
    kind = KINDS[slot]
    return {kind.sheet_option: None, kind.columns_option: {}, kind.swap_option: False}
