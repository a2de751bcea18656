"""Files, answers and edits that the planner is still working on."""

import uuid
from collections.abc import Callable, Hashable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

from reliefplan.language import current_language
from reliefplan.model import Area, InputError, Problem
from reliefplan.model.area import Estimate, LeftOutRow, OddHouseholds
from reliefplan.model.routes import RoutingOptions
from reliefplan.readers import Reading, ReadOptions, Source
from reliefplan.readers.areas import assemble, odd_households, outdated_distances, solvable
from reliefplan.readers.boundary import Boundary
from reliefplan.readers.checks.plausibility import likely_mistakes
from reliefplan.readers.list_reader import ListReader, PeopleFiles
from reliefplan.readers.lists import area_name, with_sites_chosen
from reliefplan.readers.options import SITES, TYPED_SHARES, VILLAGES
from reliefplan.readers.places.entries import PlaceList
from reliefplan.readers.places.layout import Layout
from reliefplan.readers.places.list_finder import lay_out
from reliefplan.readers.source import TypedTable
from reliefplan.ui.pages.data import typed_tables

KINDS = {"villages": VILLAGES, "sites": SITES}
MAP_SLOTS = "roads", "barriers"
PEOPLE_SLOTS = PeopleFiles._fields
_T = TypeVar("_T")


@dataclass
class Attempt:
    """How far reading got. Bad rows are skipped here, and agreed to when the area is used."""

    lists: dict[str, PlaceList] = field(default_factory=dict)
    reader: ListReader | None = None
    reading: Reading | None = None
    error: InputError | None = None
    derived: dict[Hashable, Any] = field(default_factory=dict)
    """What the page worked out from it, which is slow for a national list."""


@dataclass(eq=False)
class Draft:
    name: str
    sources: dict[str, Source]
    """By slot: "villages", and perhaps "sites", "distances" and those of PEOPLE_SLOTS."""
    options: ReadOptions = field(default_factory=ReadOptions)
    credit: str = ""
    edits: dict[str, TypedTable] = field(default_factory=dict)
    """Edited tables, which stand in for their sources."""
    changed: bool = True
    """Whether it holds anything that the area in use does not."""
    left_out: dict[str, list[LeftOutRow]] = field(default_factory=dict)
    """By slot, the rows of its file that a typed table no longer holds."""
    estimate: Estimate | None = None
    """How the people of a typed table of villages were estimated, if they were."""
    odd_households: tuple[OddHouseholds, ...] = ()
    """Those of the file behind a typed table of villages, which has no column for them."""
    maps: dict[str, Source] = field(default_factory=dict)
    """By slot: "roads" and "barriers"."""
    routing: RoutingOptions = field(default_factory=RoutingOptions)
    drops_routes: bool = False
    """Whether the walks that the area in use had routed are to go, or be routed again."""
    is_next_round: bool | None = None
    """Whether it is to update the area that is open. None until that has come up."""
    same_places: dict[str, dict[str, str]] = field(default_factory=dict)
    """By slot, the new id of each earlier place that was in doubt, or "" if it is gone."""
    edition: str = field(default_factory=lambda: uuid.uuid4().hex)
    """Changes whenever the tables change other than by typing in them."""
    _area: Area | None = None
    _attempts: dict[str, Attempt] = field(default_factory=dict)

    @classmethod
    def of(cls, problem: Problem) -> "Draft":
        area = problem.area
        tables = typed_tables.tables_of_area(problem)
        left_out = {"villages": list(area.left_out)}
        draft = cls(area.name, tables, credit=area.credit, left_out=left_out, changed=False)
        draft._area, draft.estimate = area, area.estimate
        draft.odd_households = tuple(area.odd_households)
        if area.in_need is not None:
            draft.options = ReadOptions(share_in_need=area.in_need.share or TYPED_SHARES)
        if area.routes is not None:
            draft.routing = area.routes.options
        return draft

    def _touch(self, *, by_typing: bool = False) -> None:
        self.changed, self._area, self._attempts = True, None, {}
        if not by_typing:
            self.edition = uuid.uuid4().hex

    def rename(self, name: str) -> None:
        self.name = name.strip() or self.name
        self._touch()

    def answer(self, **options: Any) -> None:
        before, villages = self.options, self.sources["villages"]
        self.options = replace(before, **options)
        if self.name == area_name(villages, before):  # the planner has not named it
            self.name = area_name(villages, self.options)
        self._touch()

    def edit(self, slot: str, table: TypedTable) -> None:
        if not self.typed_table(slot) and (places := self.attempt().lists.get(slot)):
            file = places.layout.file
            self.left_out[slot] = [LeftOutRow(*entry.bad_row(file)) for entry in places.set_aside]
            self.left_out[slot] += places.left_out_elsewhere
            if slot == "villages":
                self.estimate = places.estimate
                self.odd_households = tuple(odd_households(places.usable))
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

    def attach_map(self, slot: str, source: Source | None) -> None:
        """Add, replace or remove the roads or the barriers."""
        self.maps.pop(slot, None)
        if source is not None:
            self.maps[slot] = source
        if slot == "roads":
            self.routing = replace(self.routing, leave_out=(), walk_on=(), kind_column=None)
        if slot == "roads" or "roads" in self.maps:
            self.route()

    def route(self, **options: Any) -> None:
        """Have the walks routed again. With no roads, they become straight lines."""
        self.routing = replace(self.routing, **options)
        self.changed = self.drops_routes = True
        if self._area is not None and self._area.routes is not None:
            self._area, self._attempts = replace(self._area, routes=None), {}

    def follow_routes(self, in_use: Area) -> None:
        """Closures change the walks of the area in use from outside this page."""
        own = self._area
        if own is not None and own.routes is not None and own.routes != in_use.routes:
            self._area, self._attempts = replace(own, routes=in_use.routes), {}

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
            return None if places.layout.table.sheet.is_typed else places.layout  # as of a grid
        return self.remembered(slot, lambda: self._best_layout(slot))

    def counts_layout(self) -> Layout | None:
        """Return the layout of the table of people, or of totals."""
        if (reader := self.attempt().reader) is not None:
            with suppress(InputError):
                return reader.counts_layout
            with suppress(InputError):
                return reader.unchosen_counts()
        return None

    def boundary(self) -> Boundary | None:
        """Return the boundary, as long as its polygons can be chosen among."""
        if (reader := self.attempt().reader) is not None and not self.typed_table("villages"):
            with suppress(InputError):
                return reader.boundary
        return None

    def share_in_force(self) -> float | str | None:
        """A typed table has the shares in a column of its own, whatever file they came from."""
        share = self.options.share_in_need
        return TYPED_SHARES if isinstance(share, str) and self.typed_table("villages") else share

    def _best_layout(self, slot: str) -> Layout | None:
        if slot == "villages" and (reader := self.attempt().reader):
            with suppress(InputError):
                return reader.list_layout
        for options in self._options_in_force(), replace(self.options, **_unanswered(slot)):
            with suppress(InputError):
                return lay_out(self.sources[slot], KINDS[slot], options)
        return None

    def remembered(self, key: Hashable, work_out: Callable[[], _T]) -> _T:
        """Work something out once, until the draft changes."""
        derived = self.attempt().derived
        if key not in derived:
            derived[key] = work_out()
        return derived[key]

    def attempt(self) -> Attempt:
        language = current_language()
        if language not in self._attempts:
            attempt = Attempt()
            try:
                attempt.reading = self._read(attempt)
            except InputError as error:
                attempt.error = error
            self._attempts[language] = attempt
        return self._attempts[language]

    def _options_in_force(self) -> ReadOptions:
        options = replace(self.options, skip_bad_rows=True, share_in_need=self.share_in_force())
        if "sites" in self.sources and not self.typed_table("sites"):
            options = with_sites_chosen(self.sources["villages"], self.sources["sites"], options)
        for slot in filter(self.typed_table, self.sources):
            options = replace(options, **_unanswered(slot))
        return options

    def _read(self, attempt: Attempt) -> Reading:
        if self._area is not None:
            return Reading(self._area, likely_mistakes(self._area))
        sources, options = self.sources | self.edits, self._options_in_force()
        # An edited table already holds the people that the other files gave it.
        slots = ("boundary",) if self.typed_table("villages") else PEOPLE_SLOTS
        files = PeopleFiles(**{slot: sources.get(slot) for slot in slots})
        attempt.reader = reader = ListReader(
            sources["villages"],
            sources.get("sites"),
            files,
            options,
            has_distances="distances" in sources,
        )
        lists, errors = attempt.lists, []
        for slot, read in ("villages", reader.read_villages), ("sites", reader.read_sites):
            try:
                if places := read():
                    lists[slot] = places
            except InputError as error:  # the other list can still be shown
                errors.append(error)
        if errors:
            raise errors[0]
        has_new_sites = "sites" in sources and not isinstance(self.sources["sites"], TypedTable)
        if has_new_sites and self.typed_table("distances"):
            raise outdated_distances(self.name)
        reading = assemble(
            self.name, lists["villages"], lists.get("sites"), sources.get("distances"), options
        )
        earlier = [
            row for slot, rows in self.left_out.items() if self.typed_table(slot) for row in rows
        ]
        area = replace(
            reading.area, credit=self.credit, left_out=[*earlier, *reading.area.left_out]
        )
        if self.typed_table("villages"):
            area = replace(area, estimate=self.estimate, odd_households=self.odd_households)
        return solvable(replace(reading, area=area))


def _unanswered(slot: str) -> dict[str, Any]:
    """Return the defaults of the options that describe one file alone."""
    if slot not in KINDS:
        return {"distance_sheet": None, "distance_unit": None}
    kind = KINDS[slot]
    return {
        kind.sheet_option: None,
        kind.columns_option: {},
        kind.swap_option: False,
        kind.where_option: {},
    }
