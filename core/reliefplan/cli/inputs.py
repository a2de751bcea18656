"""The options that say which files to read, and how."""

import functools
from collections.abc import Callable
from pathlib import Path
from typing import Any, get_args

import click

from reliefplan.readers.findings import flag_of
from reliefplan.readers.options import SITE_ROLES, VILLAGE_ROLES, DistanceUnit, GridValues

_DECIMAL_MARKS = {"point": ".", "comma": ",", ".": ".", ",": ","}


def _pairs(_context: click.Context, option: click.Parameter, pairs: tuple[str, ...]) -> Any:
    """Gather KEY=VALUE by key. A key that is given once has its value alone."""
    of_columns = str(option.name).endswith("columns")
    gathered: dict[str, list[str]] = {}
    for pair in pairs:
        key, equals, value = (part.strip() for part in pair.partition("="))
        if not equals and of_columns:
            raise click.BadParameter("write ROLE=HEADING, as in population=Habitants.")
        if not equals and option.name == "join":
            raise click.BadParameter("write COLUMN=COLUMN, as in code=PCODE.")
        if not equals:
            raise click.BadParameter("write COLUMN=VALUE, as in district=Koul.")
        gathered.setdefault(key.lower() if of_columns else key, []).append(value)
    return {key: each[0] if len(each) == 1 else each for key, each in gathered.items()} or None


def _column_option(name: str, roles: tuple[str, ...]) -> dict[str, Any]:
    return {
        "multiple": True,
        "metavar": "ROLE=HEADING",
        "callback": _pairs,
        "help": f"A column of the {name}, by heading or letter. Roles: {', '.join(roles)}. "
        "Repeat a role to add its columns together.",
    }


_FILE = {"type": click.Path(path_type=Path, readable=False), "metavar": "FILE"}
_WHERE = {"multiple": True, "metavar": "COLUMN=VALUE", "callback": _pairs}
_OPTIONS: dict[str, dict[str, Any]] = {
    "sites": {**_FILE, "help": "Candidate sites, in place of the villages."},
    "distances": {**_FILE, "help": "Distances or walking times from villages to sites."},
    "people": {**_FILE, "help": "A table or a population grid that gives the list its people."},
    "boundary": {
        **_FILE,
        "help": "Keep only what is inside these polygons. --where can choose among them.",
    },
    "totals": {
        **_FILE,
        "help": "Official totals by district, to which a grid's people are scaled.",
    },
    "share_in_need": {
        "metavar": "SHARE|COLUMN",
        "help": "Plan for this share of the people: 0.4, 40% or a column's heading.",
    },
    "join": {
        **_WHERE,
        "metavar": "COLUMN=COLUMN",
        "help": "The list's column and the table's, where their values do not tell.",
    },
    "accept_match": {
        "multiple": True,
        "metavar": "VALUE|all",
        "callback": lambda _context, _option, values: values or None,
        "help": "Use the near match that was suggested for this value of the table.",
    },
    "spread_evenly": {
        "is_flag": True,
        "help": "Divide a district's people equally among its places, as an estimate.",
    },
    "grid_values": {
        "type": click.Choice(get_args(GridValues)),
        "help": "Whether a grid holds the people in each cell, or for each square km.",
    },
    "far_km": {
        "type": float,
        "help": "The farthest that a cell is given to a place.  [default: 5]",
    },
    "add_far_places": {"is_flag": True, "help": "Make places of a grid's people beyond that."},
    "place_km": {"type": float, "help": "How far a place made of cells reaches.  [default: 1.5]"},
    "distance_unit": {
        "type": click.Choice(get_args(DistanceUnit)),
        "help": "The unit of the distances.  [default: as the file says, or km]",
    },
    "walk_kmh": {"type": float, "help": "Turns times into distances.  [default: 4]"},
    "site_capacity": {"type": float, "help": "The capacity of sites that give none."},
    "sheet": {"metavar": "NAME", "help": "The villages' sheet, or their layer in a GIS file."},
    "site_sheet": {"metavar": "NAME", "help": "The sites' sheet or layer."},
    "distance_sheet": {"metavar": "NAME", "help": "The distances' sheet."},
    "people_sheet": {"metavar": "NAME", "help": "The sheet of the people, or of the totals."},
    "boundary_layer": {"metavar": "NAME", "help": "The boundary's layer."},
    "columns": _column_option("villages", VILLAGE_ROLES),
    "site_columns": _column_option("sites", SITE_ROLES),
    "where": {
        **_WHERE,
        "help": "Keep only these rows. Repeat it: values of one column add up, and different "
        "columns narrow.",
    },
    "site_where": {**_WHERE, "help": "Keep only these sites.  [default: as --where]"},
    "people_where": {**_WHERE, "help": "Keep only these rows of the people or the totals."},
    "boundary_where": {**_WHERE, "help": "Keep only these polygons."},
    "merge_rows": {
        "is_flag": True,
        "help": "Add up the rows that are one place, or a village's households.",
    },
    "blank_as_zero": {"is_flag": True, "help": "Count an empty cell of people as nobody."},
    "skip_bad_rows": {"is_flag": True, "help": "Go on without rows that cannot be used."},
    "household_size": {"type": float, "help": "People in a household, if only those are counted."},
    "crs": {"metavar": "ZONE", "help": "The UTM zone (28N) or EPSG code of projected coordinates."},
    "swap_coordinates": {"is_flag": True, "help": "Swap the villages' latitude and longitude."},
    "swap_site_coordinates": {"is_flag": True, "help": "Swap the sites' latitude and longitude."},
    "decimal": {
        "type": click.Choice(list(_DECIMAL_MARKS)),
        "metavar": "[point|comma]",
        "callback": lambda _context, _option, name: _DECIMAL_MARKS.get(name),
        "help": "The decimal mark, where a value such as 1,240 leaves it in doubt.",
    },
    "encoding": {"metavar": "NAME", "help": "The encoding of text that is not Unicode (cp1256)."},
}


def input_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add the reading options. The command gets those that were given as one dict, `inputs`."""

    @functools.wraps(command)
    def with_inputs(*arguments: Any, **values: Any) -> Any:
        given = {name: values.pop(name) for name in _OPTIONS}
        inputs = {name: v for name, v in given.items() if v is not None and v is not False}
        return command(*arguments, inputs=inputs, **values)

    for name, settings in reversed(_OPTIONS.items()):
        click.option(flag_of(name), name, **settings)(with_inputs)
    return with_inputs
