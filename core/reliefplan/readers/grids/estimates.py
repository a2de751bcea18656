"""Places with the people of a grid: those of a list, or new ones."""

from collections import defaultdict
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np
import shapely

from reliefplan.language import _, listing, number
from reliefplan.model.area import DistrictTotal, Estimate, LeftOutRow
from reliefplan.model.values import Floats, Indices
from reliefplan.readers.boundary import Boundary
from reliefplan.readers.cells import Row, text_of
from reliefplan.readers.findings import Finding, Question, people_text, quoted
from reliefplan.readers.grids.grouping import Groups, grouped, nearest
from reliefplan.readers.grids.populated_cells import PopulatedCells, populated_cells
from reliefplan.readers.grids.totals import OfficialTotals, Scaling
from reliefplan.readers.in_need import Shares, share_column, whole_people
from reliefplan.readers.lists import read_list
from reliefplan.readers.options import VILLAGES, ReadOptions
from reliefplan.readers.places.entries import PlaceList
from reliefplan.readers.places.entry import Entry, rows_text
from reliefplan.readers.places.positions import points_of
from reliefplan.readers.source import MOST_SITES, MOST_VILLAGES, Source, TypedTable
from reliefplan.walks.straight_lines import points_in_space

_KM_IN_A_DEGREE = 111.2
_COARSE_KM = 2.0
_LEAST_MARGIN_KM = 10.0
Label = TypeVar("Label")


@dataclass
class GridPeople:
    grid: Source
    boundary: Boundary | None
    totals: OfficialTotals | None
    options: ReadOptions

    def as_places(self) -> PlaceList:
        """Return the cells grouped into places."""
        cells = self._cells(None)
        groups = self._grouped(cells, np.arange(len(cells.people)), MOST_VILLAGES)
        polygons = cells.polygon[groups.middles]
        people = np.bincount(groups.of_cell, cells.people).astype(float)
        scaling = self._scaling(self._rows_of(polygons), people, self._chosen_polygons)
        people = _scaled(people, self._rows_of(polygons), scaling)
        order = np.argsort(-people, kind="stable")[: max(1, np.count_nonzero(people))]
        points, polygons = cells.points[groups.middles][order].round(6), polygons[order]
        are_sites = _spread_out(points, people[order], groups.radius_km)
        headings, districts = self._districts()
        rows: list[Row] = [
            [*VILLAGES.typed_roles, *(f"{h} " if h in VILLAGES.roles else h for h in headings)]
        ]
        for index, (latitude, longitude) in enumerate(points.tolist()):
            own = districts[polygons[index]]
            name = f"{own[-1] if own and own[-1] else _('Place')} {index + 1}"
            count, is_site = float(people[order[index]]), "yes" if are_sites[index] else "no"
            rows.append([str(index + 1), name, count, latitude, longitude, is_site, "", "", *own])
        table = TypedTable(self.grid.name, rows=rows)
        places = read_list(table, VILLAGES, ReadOptions(), has_distances=False)
        message = _(
            "{file}: its cells were grouped into {count} places, each reaching about {km} km "
            "around its fullest cell.",
            file=self.grid.name,
            count=number(len(order)),
            km=number(groups.radius_km, 1),
        )
        places.account = [message]
        self._give_shares(places, places.entries, self._rows_of(polygons), scaling)
        self._report(places, cells, scaling)
        return places

    def give_to(self, places: PlaceList) -> None:
        """Give each cell's people to the nearest place of a list."""
        entries = [entry for entry in places.entries if entry.latitude is not None]
        if not entries:
            message = _("{file} has no positions, so a grid cannot give it people.")
            raise Question(message.format(file=places.layout.file), "columns", "latitude=HEADING")
        points = np.array([(entry.latitude, entry.longitude) for entry in entries], np.float64)
        cells = self._cells(points)
        rivals = np.vstack([points, self._not_chosen(places)])
        km, owner = nearest(points_in_space(cells.points), points_in_space(rivals))
        limit_km = max(self.options.far_km, cells.side_km)
        is_near, is_ours = km <= limit_km, owner < len(entries)
        far, near = np.flatnonzero(is_ours & ~is_near), is_ours & is_near
        listed = np.bincount(owner[near], cells.people[near], len(entries)).astype(float)
        people, like = listed, np.arange(len(entries))
        polygons = self.boundary.polygon_of(points) if self.boundary else np.zeros_like(like)
        spots = np.empty((0, 2))
        if len(far):
            groups = self._far_groups(cells, far, MOST_VILLAGES - len(places.entries))
            middles = far[groups.middles]
            people = np.append(listed, np.bincount(groups.of_cell, cells.people[far]))
            like, spots = np.append(like, owner[middles]), cells.points[middles].round(6)
            polygons = np.append(polygons, cells.polygon[middles])
        if self.boundary and (self.totals is None or self.totals.are_of_polygons):
            rows = self._rows_of(polygons)
            scaling = self._scaling(rows, people, self._chosen_polygons)
        else:
            rows = np.array([entry.row for entry in entries])[like]
            scaling = self._scaling_by_list(places, entries, rows, people)
        counts = _scaled(people, rows, scaling).tolist()
        for entry, count in zip(entries, counts, strict=False):
            entry.population = count
        beyond = [
            _far_place(entries[index], count, spot)
            for index, count, spot in zip(
                like[len(entries) :], counts[len(entries) :], spots, strict=True
            )
        ]
        self._give_shares(places, [*entries, *beyond], rows, scaling, self._rows_of(polygons))
        message = _("{file}: each cell's people went to the nearest place within {km} km.")
        places.account.append(message.format(file=self.grid.name, km=number(limit_km, 1)))
        self._settle_far(places, [each for each in beyond if each.population], limit_km)
        if empty := [entry for entry in entries if not entry.population]:
            message = _(
                "{file} gives nobody to {rows}.", file=self.grid.name, rows=rows_text(empty)
            )
            places.findings.append(Finding(message))
        self._report(places, cells, scaling)

    def _cells(self, places: Floats | None) -> PopulatedCells:
        shapes = self.boundary.shapes if self.boundary else None
        if shapes is None and places is not None:
            shapes = np.array([_box_around(places, self._margin_km)])
        return populated_cells(self.grid, shapes, self.options)

    def _not_chosen(self, places: PlaceList) -> Floats:
        """Return where the list's other places are. The people around them are theirs."""
        layout = places.layout
        others = {n: row for n, row in layout.whole.body.items() if n not in layout.table.body}
        if not layout.where or not others:
            return np.empty((0, 2))
        points = points_of(
            replace(layout, table=replace(layout.whole, chosen=others)), self.options
        )
        points = points[np.isfinite(points).all(axis=1)]
        return points[self.boundary.polygon_of(points) >= 0] if self.boundary else points

    def _grouped(self, cells: PopulatedCells, which: Indices, most: int) -> Groups:
        parts = cells.points[which], cells.people[which], cells.polygon[which]
        if most > 0 and (groups := grouped(*parts, self.options.place_km, most)):
            return groups
        message = _(
            "This much of {file} would need over {most} places of walking size. Give a boundary, "
            "and choose a smaller part of it.",
            file=self.grid.name,
            most=number(MOST_VILLAGES),
        )
        if self.boundary:
            raise Question(message, "boundary_where", "COLUMN=VALUE")
        raise Question(message, "boundary", "FILE")

    def _far_groups(self, cells: PopulatedCells, far: Indices, most: int) -> Groups:
        if self.options.add_far_places:
            return self._grouped(cells, far, most)
        _polygons, first, of_cell = np.unique(cells.polygon[far], True, True)
        return Groups(first, of_cell, 0)

    def _settle_far(self, places: PlaceList, beyond: list[Entry], limit_km: float) -> None:
        if self.boundary is None:
            message = _(
                "With no boundary, the grid was read up to {km} km beyond the outermost places. "
                "Those at the edge may have been given people from outside the area."
            )
            places.account.append(message.format(km=number(self._margin_km, 1)))
        if not beyond:
            return
        total = sum(entry.population or 0 for entry in beyond)
        values = {"people": people_text(total), "km": number(limit_km, 1)}
        if not self.options.add_far_places:
            label = _("Far from every place")
            cause = _("No place of the list is within {km} km.", km=values["km"])
            places.left_out_elsewhere.append(LeftOutRow(self.grid.name, 0, label, total, cause))
            message = _(
                "The grid has {people} over {km} km from every place, who are left out. They can "
                "become places of their own."
            )
            places.findings.append(Finding(message.format(**values), "add_far_places"))
            return
        beyond.sort(key=lambda entry: -(entry.population or 0))
        last_row = max(places.layout.whole.body)
        room = MOST_SITES - sum(entry.candidate for entry in places.entries)
        for count, entry in enumerate(beyond, 1):
            entry.row, entry.id, entry.candidate = last_row + count, f"grid-{count}", count <= room
            entry.name = _("Unlisted place {number}", number=count)
        places.entries += beyond
        message = _("Places were added for {people} over {km} km from every place: {count} in all.")
        places.account.append(message.format(count=number(len(beyond)), **values))

    @property
    def _margin_km(self) -> float:
        return max(_LEAST_MARGIN_KM, 2 * self.options.far_km)

    @property
    def _chosen_polygons(self) -> set[int]:
        return set(self.boundary.rows if self.boundary else ())

    def _rows_of(self, polygons: Indices) -> Indices:
        return np.array(self.boundary.rows)[polygons] if self.boundary else polygons

    def _districts(self) -> tuple[list[str], list[list[str]]]:
        """Return the headings of the boundary's names, and each chosen polygon's."""
        if self.boundary is None:
            return [], [[]]
        table, columns = self.boundary.layout.table, self.boundary.name_columns
        names = [[text_of(row[column]) for column in columns] for row in table.body.values()]
        return [table.headings[column] for column in columns], names

    def _scaling(self, rows: Indices, people: Floats, chosen: set[int]) -> Scaling:
        by_row = _sums(rows.tolist(), people)
        if self.totals:
            return self.totals.scaling(by_row, chosen, self.options)
        if self.boundary is None or not self.boundary.name_columns:
            return Scaling()
        names = dict(zip(self.boundary.rows, self._districts()[1], strict=True))
        return _unscaled([names[row][-1] for row in rows.tolist()], people)

    def _scaling_by_list(
        self, places: PlaceList, entries: list[Entry], rows: Indices, people: Floats
    ) -> Scaling:
        """Far people may live in any district, so they count only as places of their own."""
        count = len(rows) if self.options.add_far_places else len(entries)
        if self.totals:
            scaling = self._scaling(rows[:count], people[:count], set(places.layout.table.body))
            rows[count:] = -1
            return scaling
        if not places.district_headings:
            return Scaling()
        names = {entry.row: entry.districts[-1] for entry in entries}
        return _unscaled([names[row] for row in rows[:count].tolist()], people[:count])

    def _give_shares(
        self,
        places: PlaceList,
        entries: list[Entry],
        rows: Indices,
        scaling: Scaling,
        polygon_rows: Indices | None = None,
    ) -> None:
        """The column of shares may be in the totals or in the boundary."""
        for entry, row in zip(entries, rows.tolist(), strict=True):
            entry.share = scaling.shares.get(row) if entry.share is None else entry.share
        layout = self.boundary and self.boundary.layout
        if layout and (column := share_column(layout.whole, self.options)) is not None:
            shares = Shares(layout.file, layout.whole, column)
            places.account.append(shares.account())
            own_rows = rows if polygon_rows is None else polygon_rows
            for entry, row in zip(entries, own_rows.tolist(), strict=True):
                if entry.share is None:
                    shares.give(entry, row)

    def _report(self, places: PlaceList, cells: PopulatedCells, scaling: Scaling) -> None:
        totals_file = self.totals.table.file if self.totals else ""
        places.estimate = Estimate(self.grid.name, "grid", totals_file, tuple(scaling.districts))
        places.findings += scaling.findings
        places.left_out_elsewhere += scaling.left_out
        places.account += scaling.account
        if cells.side_km > _COARSE_KM:
            message = _(
                "The cells of {file} are {km} km wide, too coarse to tell how far people walk. Use "
                "a grid of 100 m or 1 km if there is one."
            )
            text = message.format(file=self.grid.name, km=number(cells.side_km, 0))
            places.findings.append(Finding(text))
        if self.boundary and cells.polygons_off_the_grid:
            districts = self._districts()[1]
            names = (
                quoted(districts[each][-1]) if districts[each] else self.boundary.layout.file
                for each in cells.polygons_off_the_grid
            )
            message = _("{file} does not cover all of {names}, so people may be missing there.")
            text = message.format(file=self.grid.name, names=listing(dict.fromkeys(names)))
            places.findings.append(Finding(text))


def _far_place(nearest_place: Entry, people: float, spot: Floats) -> Entry:
    """It is taken to be in the district of the nearest place, and as much in need."""
    latitude, longitude = spot.tolist()
    return Entry(
        0,
        nearest_place.cells,
        population=people,
        latitude=latitude,
        longitude=longitude,
        districts=nearest_place.districts,
        share=nearest_place.share,
    )


def _box_around(points: Floats, km: float) -> shapely.Polygon:
    latitudes, longitudes = points.T
    if np.ptp(longitudes % 360) < np.ptp(longitudes) - 1:  # across the 180th meridian
        longitudes = longitudes % 360
    up = km / _KM_IN_A_DEGREE
    south, north = max(-89, latitudes.min() - up), min(89, latitudes.max() + up)
    across = up / np.cos(np.radians(max(-south, north)))
    return shapely.box(longitudes.min() - across, south, longitudes.max() + across, north)


def _sums(labels: list[Label], people: Floats) -> dict[Label, float]:
    sums = defaultdict[Label, float](float)
    for label, count in zip(labels, people.tolist(), strict=True):
        sums[label] += count
    return sums


def _unscaled(names: list[str], people: Floats) -> Scaling:
    sums = sorted(_sums(names, people).items())
    return Scaling(districts=[DistrictTotal(name, round(count)) for name, count in sums])


def _scaled(people: Floats, rows: Indices, scaling: Scaling) -> Floats:
    """Return whole people, who add up to each official total."""
    factors = np.array([scaling.factors.get(row, 1.0) for row in rows.tolist()])
    scaled = people * factors
    for factor in np.unique(factors):
        scaled[factors == factor] = whole_people(scaled[factors == factor])
    return scaled


def _spread_out(points: Floats, people: Floats, radius_km: float) -> np.ndarray:
    """Return which places are candidate sites: all, or as many as can be, evenly spread."""
    are_sites = np.full(len(people), len(people) <= MOST_SITES)
    one_district = np.zeros(len(people), np.int64)
    if not are_sites.all() and (
        groups := grouped(points, people, one_district, radius_km, MOST_SITES, np.inf)
    ):
        are_sites[groups.middles] = True
    return are_sites
