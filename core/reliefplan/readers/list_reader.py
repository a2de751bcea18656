"""An area's villages and sites, from whichever files hold their places and their people."""

from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from reliefplan.language import _
from reliefplan.model import InputError
from reliefplan.readers.boundary import (
    Boundary,
    are_districts,
    polygon_layers,
    read_boundary,
    with_polygons_chosen,
)
from reliefplan.readers.findings import Question
from reliefplan.readers.grids.estimates import GridPeople
from reliefplan.readers.grids.geotiff import is_grid
from reliefplan.readers.grids.totals import OfficialTotals
from reliefplan.readers.in_need import no_share_column, share_column
from reliefplan.readers.joining import people_table
from reliefplan.readers.joining.join import Join
from reliefplan.readers.joining.keys import KeyColumn, Link, chosen_link, find_link, key_columns_of
from reliefplan.readers.joining.partners import Partners, find_partners
from reliefplan.readers.lists import read_list, with_sites_chosen
from reliefplan.readers.options import SITES, VILLAGES, Choices, ReadOptions, as_list
from reliefplan.readers.places.entries import PlaceList
from reliefplan.readers.places.headings import HeadedSheet
from reliefplan.readers.places.layout import Layout
from reliefplan.readers.places.list_finder import lay_out
from reliefplan.readers.rows.chosen_rows import matching
from reliefplan.readers.rows.row_counts import choice_account
from reliefplan.readers.source import Source, TypedTable


class PeopleFiles(NamedTuple):
    """The files that complete a list, or cut it down."""

    people: Source | None = None
    """A table or a grid."""
    boundary: Source | None = None
    totals: Source | None = None


NO_FILES = PeopleFiles()


class ListReader:
    """Each step is kept, so that a page can offer choices even where a later step fails."""

    def __init__(
        self,
        villages: Source,
        sites: Source | None,
        files: PeopleFiles,
        options: ReadOptions,
        *,
        has_distances: bool,
    ) -> None:
        self._list: Source | None = villages
        self._sites, self._options, self._has_distances = sites, options, has_distances
        self._table, self._boundary, self._totals = files
        self._grid: Source | None = None
        self.link: Link | None = None
        self.partners: Partners | None = None
        if is_grid(villages):
            self._list, self._grid = None, villages
            if self._table is not None:
                raise InputError(
                    _(
                        "{file} is a grid, and has its own people. A table can be its totals.",
                        file=villages.name,
                    )
                )
        elif self._table is not None and is_grid(self._table):
            self._table, self._grid = None, self._table
            if self._boundary is None and are_districts(polygon_layers(villages)):
                self._list, self._boundary = None, villages
                self._options = replace(
                    options, boundary_layer=options.boundary_layer or options.sheet
                )
        elif self._table is not None:
            self._put_places_first(villages, self._table)
        elif not has_distances and not isinstance(villages, TypedTable):
            self._look_for_two_parts(villages)

    def _plain_layout(self, source: Source) -> Layout | None:
        with suppress(InputError):
            return lay_out(source, VILLAGES, replace(self._options, where={}))
        return None

    def _put_places_first(self, villages: Source, table: Source) -> None:
        """The two files may have been given the other way round."""
        own = self._plain_layout(villages)
        if own and not own.has_positions and people_table.counts_people(own):
            with suppress(InputError):
                if lay_out(table, VILLAGES, ReadOptions()).has_positions:
                    self._list, self._table = table, villages

    def _look_for_two_parts(self, source: Source) -> None:
        own, options = self._plain_layout(source), self._options
        if (
            own
            and own.has_positions
            and people_table.counts_people(own)
            and not options.people_sheet
        ):
            return
        if parts := people_table.parts_to_join(source, options):
            self._table = parts.people
            self._options = replace(
                options, sheet=parts.places_sheet, people_sheet=parts.people_sheet
            )

    @property
    def has_grid(self) -> bool:
        return self._grid is not None

    @property
    def has_list(self) -> bool:
        return self._list is not None

    @property
    def _counts(self) -> Source | None:
        """The table of people, or of totals."""
        return self._table or self._totals

    @property
    def _list_options(self) -> ReadOptions:
        has_own_people = self._table is None and self._grid is None
        return self._options if has_own_people else people_table.place_options(self._options)

    @cached_property
    def _all_polygons(self) -> Boundary | None:
        return read_boundary(self._boundary, self._options) if self._boundary else None

    def _lay_out_counts(self, source: Source, where: Choices) -> Layout:
        with people_table.asking_of_the_table():
            return lay_out(source, VILLAGES, people_table.table_options(self._options, where))

    @cached_property
    def _where(self) -> dict[str, Choices]:
        """Share out `where`: each file takes the conditions that some of its rows meet."""
        options = self._options
        shared: dict[str, Choices] = {"boundary": {}, "people": {}, "list": options.where}
        if any(options.where.values()) and (self._boundary or self._counts):
            tables: dict[str, HeadedSheet] = {}
            if self._list:
                unchosen = replace(self._list_options, where={})
                tables["list"] = lay_out(self._list, VILLAGES, unchosen).whole
            if self._all_polygons:
                tables["boundary"] = self._all_polygons.layout.whole
            if self._counts:
                tables["people"] = self._lay_out_counts(self._counts, {}).whole
            shared = {"boundary": {}, "people": {}, "list": {}} | _shared_out(options.where, tables)
        shared["boundary"] = {**shared["boundary"], **options.boundary_where}
        shared["people"] = {**shared["people"], **options.people_where}
        return shared

    @cached_property
    def _chosen(self) -> ReadOptions:
        """The options with the rows that the list and the sites are to keep."""
        options = replace(self._list_options, where=self._where["list"])
        if self._list is None or isinstance(self._sites, TypedTable):
            return options
        return with_sites_chosen(self._list, self._sites, options)

    @cached_property
    def boundary(self) -> Boundary | None:
        return self._all_polygons and with_polygons_chosen(
            self._all_polygons, self._where["boundary"]
        )

    @cached_property
    def list_layout(self) -> Layout | None:
        return lay_out(self._list, VILLAGES, self._chosen) if self._list else None

    @cached_property
    def counts_layout(self) -> Layout | None:
        return self._lay_out_counts(self._counts, self._where["people"]) if self._counts else None

    def unchosen_counts(self) -> Layout | None:
        """Return the table of people or totals as it is, for when an answer does not fit it."""
        return (
            lay_out(self._counts, VILLAGES, people_table.table_options(ReadOptions(), {}))
            if self._counts
            else None
        )

    @cached_property
    def sites_layout(self) -> Layout | None:
        return lay_out(self._sites, SITES, self._chosen) if self._sites else None

    def read_sites(self) -> PlaceList | None:
        return self._read(self.sites_layout) if self.sites_layout else None

    def read_villages(self, split_by: str = "") -> PlaceList:
        if self._totals and not self._grid:
            message = _(
                "Totals scale the people of a population grid, and there is none. Add a grid, or "
                "give {file} as the table of people."
            )
            raise InputError(message.format(file=self._totals.name))
        if (
            self._grid
            and not self._list
            and not self.boundary
            and any(self._where["list"].values())
        ):
            message = _(
                "A grid has no rows to choose. Give a boundary, and choose among its polygons."
            )
            raise Question(message, "boundary", "FILE")
        for question in self.boundary.layout.questions if self.boundary else ():
            raise question
        places = self._villages(split_by)
        if self.boundary and self.boundary.layout.where:
            places.account.insert(0, choice_account(self.boundary.layout))
        self._check_shares(places)
        return places

    def _villages(self, split_by: str) -> PlaceList:
        has_own_people = self._table is None and self._grid is None
        layout = self.list_layout
        places = self._read(layout, split_by, has_own_people) if layout else None
        if self._grid:
            grid = GridPeople(self._grid, self.boundary, self._official_totals(), self._options)
            if places is None:
                return grid.as_places()
            grid.give_to(places)
        assert places is not None
        if self._table and (table := self.counts_layout):
            link, partners = self._linked([places.layout], table)
            Join(
                places, table, link, partners, people_table.table_options(self._options, {})
            ).apply()
        return places

    def _read(self, layout: Layout, split_by: str = "", with_people: bool = True) -> PlaceList:
        account = ""
        is_cut_already = layout.table.sheet.is_typed
        if self.boundary and not self.boundary.layout.questions and not is_cut_already:
            layout, account = self.boundary.cut(layout, self._chosen)
        places = PlaceList(
            layout,
            self._chosen,
            needs_positions=not self._has_distances or self._grid is not None,
            split_by=split_by,
            with_people=with_people,
        )
        places.account += [account] if account else []
        return places

    def _official_totals(self) -> OfficialTotals | None:
        if (table := self.counts_layout) is None:
            return None
        polygons = self.boundary.layout if self.boundary else None
        if not (sides := [layout for layout in (polygons, self.list_layout) if layout]):
            message = _("To scale the grid to {file}, give a boundary with its districts.")
            raise Question(message.format(file=table.file), "boundary", "FILE")
        link, partners = self._linked(sides, table)
        are_of_polygons = polygons is not None and link.pairs[0].of_places.table is polygons.whole
        return OfficialTotals(table, link, partners, are_of_polygons)

    def _linked(self, sides: list[Layout], table: Layout) -> tuple[Link, Partners]:
        """Link the table to the side that shares the most with it."""
        with people_table.asking_of_the_table():
            for question in table.questions:
                raise question
        link: Link | None
        if join := self._options.join:
            side = max(sides, key=lambda each: sum(each.whole.find(h) is not None for h in join))
            link = chosen_link((side.file, side.whole), (table.file, table.whole), join)
        else:
            own: list[KeyColumn] = key_columns_of(table, table.whole)
            links = [find_link(key_columns_of(side, side.whole), own) for side in sides]
            link = max(
                filter(None, links), key=lambda each: each.pairs[0].nearly_shared, default=None
            )
        if link is None:
            raise people_table.no_link(sides[0].file, table.file)
        self.link, self.partners = link, find_partners(link, self._options.accept_match)
        return link, self.partners

    def _check_shares(self, places: PlaceList) -> None:
        """With a column of shares, every place needs one."""
        if not isinstance(heading := self._options.share_in_need, str):
            return
        layouts = self.list_layout, self.counts_layout, self.boundary and self.boundary.layout
        if not any(
            each and share_column(each.whole, self._options) is not None for each in layouts
        ):
            raise no_share_column(heading)
        for entry in places.entries:
            if entry.share is None and not entry.faults:
                entry.faults.append(_("The share in need is missing."))


def sites_alone(
    sites: Source, outline: Source | None, options: ReadOptions, *, has_distances: bool
) -> PlaceList:
    """Read sites with no list beside them. `where` then means them, or the polygons."""
    if outline is None:
        options = replace(options, site_where=options.site_where or options.where)
        return read_list(sites, SITES, options, has_distances=has_distances)
    boundary = read_boundary(outline, options)
    tables = {"list": lay_out(sites, SITES, options).whole, "boundary": boundary.layout.whole}
    where = _shared_out(options.where, tables)
    boundary = with_polygons_chosen(boundary, {**where["boundary"], **options.boundary_where})
    for question in boundary.layout.questions:
        raise question
    options = replace(options, site_where=options.site_where or where["list"])
    layout, account = boundary.cut(lay_out(sites, SITES, options), options)
    places = PlaceList(layout, options, needs_positions=not has_distances)
    places.account.append(account)
    return places


def _shared_out(where: Choices, tables: dict[str, HeadedSheet]) -> dict[str, Choices]:
    """A condition that no file meets stays with one, which then says what it has instead."""
    shared: dict[str, dict[str, list[str]]] = {name: {} for name in tables}
    for heading, values in where.items():
        columns = {name: table.find(heading, by_letter=False) for name, table in tables.items()}
        cells = {
            name: set(tables[name].column(at)) for name, at in columns.items() if at is not None
        }
        for value in as_list(values):
            fitting = [name for name in cells if matching(cells[name], value)]
            for name in fitting or [*cells, *tables][:1]:
                shared[name].setdefault(heading, []).append(value)
    return dict(shared)
