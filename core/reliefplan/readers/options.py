"""The planner's answers to what a file leaves open."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from numbers import Real
from typing import Literal, get_args

from reliefplan.language import _
from reliefplan.model import InputError
from reliefplan.model.values import check_choice, check_number, id_tuple
from reliefplan.readers.source import MOST_SITES, MOST_VILLAGES

DistanceUnit = Literal["km", "m", "min", "s", "h"]
PER_HOUR = {"h": 1, "min": 60, "s": 3600}
"""The units that are times."""
DecimalMark = Literal[".", ","]
GridValues = Literal["people", "density"]

Choices = Mapping[str, str | Sequence[str]]
"""One text or several for each key."""

TYPED_SHARES = "share"
"""The heading of the shares in need, in a table that is edited on a page."""
ADDED_ROLES = ("population", "households", "capacity", "cost")
"""The roles for which several columns can be added together."""
_PLACE_ROLES = ("latitude", "longitude", "position")
VILLAGE_ROLES = (
    *("id", "name", "population", "households"),
    *_PLACE_ROLES,
    *("candidate", "capacity", "cost"),
)
SITE_ROLES = ("id", "name", "capacity", "cost", *_PLACE_ROLES)


def as_list(texts: str | Sequence[str]) -> list[str]:
    return [texts] if isinstance(texts, str) else list(texts)


def _as_text(choices: object) -> Choices:
    """Return choices in one form, which JSON keeps as it is."""
    if not isinstance(choices, Mapping):
        raise InputError(
            _(
                "Give columns and rows to choose as a dictionary, not as {value}.",
                value=repr(choices),
            )
        )
    return {
        str(key): list(map(str, each))
        if isinstance(each, list | tuple | set)
        else str("" if each is None else each)
        for key, each in choices.items()
    }


def _share_or_heading(given: object) -> float | str | None:
    """A bare 40 is refused, since 1 could then be everyone or one in a hundred."""
    share = float(given) if isinstance(given, Real) and not isinstance(given, bool) else 0
    if isinstance(given, str):
        if not (written := re.fullmatch(r"(-?\d*[.,]?\d+)\s*(%?)", given.strip())):
            return given.strip() or None
        share = float(written[1].replace(",", ".")) / (100 if written[2] else 1)
    if given is not None and not 0 < share <= 1:
        message = _(
            "The share in need must be over 0 and at most 1, such as 0.4 or 40%, not {value}."
        )
        raise InputError(message.format(value=given))
    return share or None


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    """How to read villages, sites and distances. Raises InputError on a bad value."""

    sheet: str | None = None
    """The villages' sheet, by name or by number from 1."""
    columns: Choices = field(default_factory=dict)
    """The heading or letter of the column for a role in VILLAGE_ROLES; "" for no column.

    Several columns for one of ADDED_ROLES are added together.
    """
    where: Choices = field(default_factory=dict)
    """The values of the rows to keep, by column. Sites that have the column are chosen alike."""
    merge_rows: bool = False
    """Make one village of the rows that are one place, with the sum of their people."""
    blank_as_zero: bool = False
    """Count an empty cell of people as nobody."""
    swap_coordinates: bool = False
    """Read the villages' latitudes as longitudes, and the other way round."""
    household_size: float | None = None
    """People in a household, for rows that only count households."""

    share_in_need: float | str | None = None
    """One share for the whole area, such as 0.4 or "40%", or the heading of a column of shares."""

    people_sheet: str | None = None
    people_where: Choices = field(default_factory=dict)
    """Beside `where`, for the table of people or of totals."""
    join: Choices = field(default_factory=dict)
    """The table's column for each of the list's, where their values do not tell."""
    accept_match: Sequence[str] = ()
    """The table's values whose near matches are right, or "all"."""
    spread_evenly: bool = False
    """Divide the people of a row that fits several places equally among them."""

    boundary_layer: str | None = None
    boundary_where: Choices = field(default_factory=dict)
    """Beside `where`, for the boundary's polygons."""
    grid_values: GridValues | None = None
    """Whether a grid holds the people in each cell, or for each km²."""
    far_km: float = 5.0
    """A grid's people who are farther than this from every place are given to none."""
    add_far_places: bool = False
    """Make places of their own for those people."""
    place_km: float = 1.5
    """How far a place that is made of a grid's cells reaches."""

    site_sheet: str | None = None
    site_columns: Choices = field(default_factory=dict)
    site_where: Choices = field(default_factory=dict)
    """In place of `where`, for the sites."""
    swap_site_coordinates: bool = False
    site_capacity: float | None = None
    """The capacity of every site that does not give its own."""

    distance_sheet: str | None = None
    distance_unit: DistanceUnit | None = None
    """By default the unit that the file states, and otherwise km."""
    walk_kmh: float = 4.0
    """The speed that turns walking times into distances."""

    skip_bad_rows: bool = False
    """Go on without the rows that cannot be used, with a warning for each."""
    crs: str | None = None
    """The UTM zone ("28N") or EPSG code of coordinates that are not WGS 84 degrees."""
    decimal: DecimalMark | None = None
    """The decimal mark, for columns that leave it in doubt."""
    encoding: str | None = None
    """The encoding of text files that are not Unicode."""

    def __post_init__(self) -> None:
        for name in (
            "sheet",
            "site_sheet",
            "distance_sheet",
            "people_sheet",
            "boundary_layer",
            "crs",
        ):
            if (value := getattr(self, name)) is not None:
                object.__setattr__(self, name, str(value))
        for name in (
            "columns",
            "site_columns",
            "where",
            "site_where",
            "people_where",
            "boundary_where",
            "join",
        ):
            object.__setattr__(self, name, _as_text(getattr(self, name)))
        for columns, roles in (self.columns, VILLAGE_ROLES), (self.site_columns, SITE_ROLES):
            for role in columns:
                check_choice(role, _("A column's role"), roles)
                if role not in ADDED_ROLES and len(as_list(columns[role])) > 1:
                    message = _("Choose one column for {role}. Only counts can be added together.")
                    raise InputError(message.format(role=role))
        check_number(self, "household_size", _("The household size"), 1, 100, optional=True)
        check_number(self, "site_capacity", _("The capacity of a site"), optional=True)
        check_number(self, "walk_kmh", _("The walking speed"), 0.1, 100)
        check_number(self, "far_km", _("The distance from a cell to its place"), 0.1, 1000)
        check_number(self, "place_km", _("The reach of a place"), 0.1, 50)
        object.__setattr__(self, "accept_match", id_tuple(self.accept_match))
        object.__setattr__(self, "share_in_need", _share_or_heading(self.share_in_need))
        if self.grid_values is not None:
            check_choice(self.grid_values, _("What a grid holds"), get_args(GridValues))
        if self.distance_unit is not None:
            check_choice(self.distance_unit, _("The unit of distance"), get_args(DistanceUnit))
        if self.decimal is not None:
            check_choice(self.decimal, _("The decimal mark"), get_args(DecimalMark))
        try:
            "a".encode(self.encoding or "utf-8")
        except (LookupError, ValueError) as error:
            message = _("There is no encoding {name}. An example is cp1252.", name=self.encoding)
            raise InputError(message) from error


@dataclass(frozen=True)
class ListKind:
    """A list of villages or of sites: its roles, and the names of the options that concern it."""

    roles: tuple[str, ...]
    most: int
    size_role: str
    sheet_option: str
    columns_option: str
    swap_option: str
    where_option: str

    @property
    def typed_roles(self) -> tuple[str, ...]:
        """The columns of a table that is edited on a page."""
        return tuple(role for role in self.roles if role not in ("households", "position"))


VILLAGES = ListKind(
    VILLAGE_ROLES, MOST_VILLAGES, "population", "sheet", "columns", "swap_coordinates", "where"
)
SITES = ListKind(
    SITE_ROLES,
    MOST_SITES,
    "capacity",
    "site_sheet",
    "site_columns",
    "swap_site_coordinates",
    "site_where",
)
