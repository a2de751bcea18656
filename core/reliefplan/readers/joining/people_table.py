"""A table that counts people and does not say where they are."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace

from reliefplan.language import _
from reliefplan.model import InputError
from reliefplan.readers.findings import Finding, Question
from reliefplan.readers.formats.gis.datasets import needs_gdal
from reliefplan.readers.formats.gis.layer_sheets import ALL_LAYERS
from reliefplan.readers.formats.sheets_of_file import ZIPPED_TABLES, open_sheets
from reliefplan.readers.formats.zip_files import member_path, unpacked
from reliefplan.readers.joining.keys import find_link, key_columns_of
from reliefplan.readers.options import VILLAGES, Choices, ReadOptions
from reliefplan.readers.places.layout import Layout
from reliefplan.readers.places.list_finder import lay_out
from reliefplan.readers.places.people_column import may_count_people
from reliefplan.readers.source import Source, zipped

COUNT_ROLES = ("population", "households")
_NO_PLACE = dict.fromkeys(
    ("latitude", "longitude", "position", "candidate", "capacity", "cost"), ""
)
_OWN_OPTIONS = {"sheet": "people_sheet", "where": "people_where"}


def counts_people(layout: Layout) -> bool:
    return any(role in layout.columns or role in layout.undecided for role in COUNT_ROLES)


def place_options(options: ReadOptions) -> ReadOptions:
    """Return the options for a list whose people come from another file."""
    return replace(options, columns={**options.columns, **dict.fromkeys(COUNT_ROLES, "")})


def table_options(options: ReadOptions, where: Choices) -> ReadOptions:
    counts = {role: each for role, each in options.columns.items() if role in COUNT_ROLES}
    return replace(options, sheet=options.people_sheet, where=where, columns=_NO_PLACE | counts)


def of_the_table(finding: Finding) -> Finding:
    """The table is read like a list, but has its own options for its sheet and its rows."""
    return replace(finding, option=_OWN_OPTIONS.get(finding.option or "", finding.option))


@contextmanager
def asking_of_the_table() -> Iterator[None]:
    try:
        yield
    except Question as question:
        raise of_the_table(question.finding).as_question() from question


def no_link(places: str, people: str) -> Question:
    message = _(
        "No column of {places} has the codes or the names of {people}. Check that they are of the "
        "same area, and choose the column of each that names a place."
    )
    return Question(message.format(places=places, people=people), "join", "COLUMN=COLUMN")


@dataclass(frozen=True)
class TwoParts:
    """The places and the people that one workbook or zip holds apart."""

    places_sheet: str
    people: Source
    people_sheet: str | None


def parts_to_join(source: Source, options: ReadOptions) -> TwoParts | None:
    """Return the sheet with positions and the one with people that share the most keys."""
    tables = _tables_beside_layers(source) or source
    own, others = _sheet_names(source, options), _sheet_names(tables, options)
    if tables is source and len(own) < 2:
        return None
    if options.sheet is not None:
        own = [options.sheet]
    as_places = place_options(replace(options, where={}))
    if options.people_sheet is None:  # a sheet with positions is a list of its own
        located = [
            n for n, each in _layouts(tables, others, as_places).items() if each.has_positions
        ]
        others = [name for name in others if name not in located]
    else:
        others = [options.people_sheet]
    places = _layouts(source, own, as_places)
    people = _layouts(tables, others, table_options(options, {}))
    fits = []
    for places_sheet, layout in places.items():
        for people_sheet, table in people.items():
            is_itself = tables is source and layout.whole.sheet.name == table.whole.sheet.name
            has_counts = counts_people(table) or may_count_people(table)
            if is_itself or not layout.has_positions or not has_counts:
                continue
            link = find_link(*(key_columns_of(each, each.whole) for each in (layout, table)))
            shared = link.pairs[0].nearly_shared if link else 0
            if shared or options.join or options.people_sheet:
                parts = TwoParts(places_sheet, tables, people_sheet or None)
                fits.append(((counts_people(table), shared), parts))
    return max(fits, key=lambda fit: fit[0])[1] if fits else None


def _tables_beside_layers(source: Source) -> Source | None:
    """A zip that holds a shapefile is otherwise read for its layers alone."""
    files = unpacked(source, ZIPPED_TABLES) if needs_gdal(source) else {}
    if len(files) == 1:
        name, data = files.popitem()
        return Source(member_path(name).name, data)
    return Source(source.name, zipped(files)) if files else None


def _sheet_names(source: Source, options: ReadOptions) -> list[str]:
    with suppress(InputError):
        sheets = open_sheets(source, options.encoding, VILLAGES.most)[0]
        return [sheet.name for sheet in sheets if sheet.name != ALL_LAYERS]
    return []


def _layouts(source: Source, sheets: list[str], options: ReadOptions) -> dict[str, Layout]:
    layouts = {}
    for sheet in sheets:
        with suppress(InputError):  # such as a chosen column that is on another sheet
            layouts[sheet] = lay_out(source, VILLAGES, replace(options, sheet=sheet))
    return layouts
