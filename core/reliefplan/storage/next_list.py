"""Reading next round's list with the rows and columns that were chosen for the last one."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, fields, replace
from typing import Any

from reliefplan.language import _, listing
from reliefplan.model import Area, InputError, Scenario
from reliefplan.readers import ReadOptions, Source
from reliefplan.readers.findings import quoted
from reliefplan.readers.grids.geotiff import is_grid
from reliefplan.readers.options import VILLAGES, Choices, as_list
from reliefplan.readers.places.headings import HeadedSheet
from reliefplan.readers.places.list_finder import lay_out
from reliefplan.readers.rows.chosen_rows import matching
from reliefplan.readers.vocabulary import mentions

_OF_OTHER_FILES = "site_", "swap_site_", "distance_", "walk_kmh"
_OF_ONE_FILE = "swap_coordinates", "crs", "decimal", "encoding"


def choices_to_keep(options: ReadOptions) -> dict[str, Any]:
    """Return the answers about a village list that may hold for the next one too.

    Rows that cannot be used are agreed to anew each time. The capacity for all sites is kept, since
    a new village may be a site.
    """
    usual, names = ReadOptions(), (each.name for each in fields(ReadOptions))
    return {
        name: getattr(options, name)
        for name in names
        if getattr(options, name) != getattr(usual, name)
        and name != "skip_bad_rows"
        and (name == "site_capacity" or not name.startswith(_OF_OTHER_FILES))
    }


@dataclass(frozen=True)
class KeptChoices:
    options: ReadOptions
    notes: tuple[str, ...] = ()
    """On the choices that do not apply to the new list."""

    def tries(self) -> list[ReadOptions]:
        """Return the options, and then those for a file that writes its figures in another way."""
        plain = replace(self.options, **{n: getattr(ReadOptions(), n) for n in _OF_ONE_FILE})
        return [self.options] if plain == self.options else [self.options, plain]


def kept_choices(before: Scenario, source: Source) -> KeptChoices:
    """Return the earlier choices, as far as the new list has their sheet, columns and values."""
    kept: Mapping[str, Any] | None = before.read_with
    options = ReadOptions(**({"where": _district_of(before.area)} if kept is None else kept))
    if (in_need := before.area.in_need) and in_need.share:  # it may have been set after reading
        options = replace(options, share_in_need=in_need.share)
    # A grid has no rows. Its choice is among the boundary's polygons, and reading checks that.
    if is_grid(source) or not (options.sheet or options.columns or options.where):
        return KeptChoices(options)
    for sheet in dict.fromkeys([options.sheet, None]):
        with suppress(InputError):  # if the file itself is at fault, reading it will say so
            bare = replace(options, sheet=sheet, columns={}, where={})
            table = _table(source, bare, options.columns)
            columns = {
                role: headings
                for role, headings in options.columns.items()
                if all(not each or table.find(each) is not None for each in as_list(headings))
            }
            where, notes = _rows_that_apply(table, options.where, source.name)
            lost = [
                h
                for role, hs in options.columns.items()
                if role not in columns
                for h in as_list(hs)
            ]
            if lost:
                message = _("{file} has no column {headings}, which was chosen last round.")
                notes.append(message.format(file=source.name, headings=listing(map(quoted, lost))))
            return KeptChoices(replace(bare, columns=columns, where=where), tuple(notes))
    return KeptChoices(replace(options, sheet=None, columns={}, where={}))


def _table(source: Source, options: ReadOptions, columns: Choices) -> HeadedSheet:
    """The chosen columns help to find the row of headings, if the file still has them."""
    with suppress(InputError):
        return lay_out(source, VILLAGES, replace(options, columns=columns)).whole
    return lay_out(source, VILLAGES, options).whole


def _rows_that_apply(table: HeadedSheet, where: Choices, file: str) -> tuple[Choices, list[str]]:
    kept, notes = {}, []
    for heading, values in where.items():
        if mentions("<round>", heading) or mentions("<date>", heading):
            continue  # it would bring back the last round's rows
        column = table.find(heading)
        cells = set() if column is None else set(table.column(column))
        if found := [value for value in as_list(values) if matching(cells, value)]:
            kept[heading] = found
        if missing := [value for value in as_list(values) if value not in found]:
            notes.append(
                _(
                    "Last round's rows had {values} under {heading}. No row of {file} does.",
                    values=listing(map(quoted, missing)),
                    heading=quoted(heading),
                    file=file,
                )
            )
    return kept, notes


def _district_of(area: Area) -> Choices:
    """Older scenario files do not say which rows were chosen, but their districts show it."""
    in_name = area.name.rpartition(" (")[2].removesuffix(")").casefold().split(", ")
    for column in reversed(area.districts):
        values = sorted(set(column.values))
        if all(value.casefold() in in_name for value in values):
            return {column.heading: values}
    single = [column for column in area.districts if len(set(column.values)) == 1]
    return {single[-1].heading: single[-1].values[0]} if single else {}
