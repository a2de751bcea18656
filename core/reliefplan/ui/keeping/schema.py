"""Every name under which work is kept. docs/kept-work.md says how to add one.

A stored name never changes. If its field is renamed, give the key `field="new_name"`.
"""

from reliefplan.model.area import DistrictTotal, Estimate, LeftOutRow, OddHouseholds
from reliefplan.model.register import Registration
from reliefplan.model.routes import RoutingOptions
from reliefplan.readers import ReadOptions, Source
from reliefplan.readers.source import TypedTable
from reliefplan.storage.kept_work.kept_scenario import ScenarioForm
from reliefplan.storage.kept_work.packing import (
    BYTES,
    LARGE_JSON,
    ONE_OR_SEVERAL_TEXTS,
    PLAIN,
    ByName,
    Fields,
    Key,
    Many,
    OneOf,
    OrNone,
    apart,
)
from reliefplan.ui.keeping.area_work import AreaWork
from reliefplan.ui.pages.data.draft import Draft
from reliefplan.ui.state import Workspace

_TUPLE = Many(tuple, PLAIN)
_CHOICES = ByName(ONE_OR_SEVERAL_TEXTS)

REGISTRATION = Fields(Registration, Key("village"), Key("centre"), Key("people"))

# Two tabs' changes are merged key by key, but all the keys that start with "picked" are one plan.
WORKSPACE = Fields(
    Workspace,
    Key("scenario", ScenarioForm()),
    Key("tiles"),
    Key("picked", _TUPLE),
    Key("picked_stocks", OrNone(_TUPLE)),
    Key("picked_register", OrNone(apart(Many(tuple, REGISTRATION))), if_missing=None),
    Key("showing_picked"),
    Key("far_km"),
)

FILE = Fields(Source, Key("name"), Key("data", BYTES), not_kept=("opened",))
TABLE = Fields(TypedTable, Key("name"), Key("rows", LARGE_JSON), not_kept=("data", "opened"))
_BY_SLOT = ByName(OneOf(file=FILE, table=TABLE))

READ_OPTIONS = Fields(
    ReadOptions,
    Key("sheet"),
    Key("columns", _CHOICES),
    Key("where", _CHOICES),
    Key("merge_rows"),
    Key("blank_as_zero"),
    Key("swap_coordinates"),
    Key("household_size"),
    Key("share_in_need", if_missing=None),
    Key("people_sheet", if_missing=None),
    Key("people_where", _CHOICES, if_missing={}),
    Key("join", _CHOICES, if_missing={}),
    Key("accept_match", _TUPLE, if_missing=[]),
    Key("spread_evenly", if_missing=False),
    Key("boundary_layer", if_missing=None),
    Key("boundary_where", _CHOICES, if_missing={}),
    Key("grid_values", if_missing=None),
    Key("far_km", if_missing=5.0),
    Key("add_far_places", if_missing=False),
    Key("place_km", if_missing=1.5),
    Key("site_sheet"),
    Key("site_columns", _CHOICES),
    Key("site_where", _CHOICES),
    Key("swap_site_coordinates"),
    Key("site_capacity"),
    Key("distance_sheet"),
    Key("distance_unit"),
    Key("walk_kmh"),
    Key("skip_bad_rows"),
    Key("crs"),
    Key("decimal"),
    Key("encoding"),
)

ROUTING_OPTIONS = Fields(
    RoutingOptions,
    Key("off_path_km"),
    Key("seasonal_streams_block"),
    Key("leave_out", _TUPLE),
    Key("walk_on", _TUPLE),
    Key("kind_column"),
)

LEFT_OUT_ROW = Fields(
    LeftOutRow, Key("file"), Key("row"), Key("place"), Key("people"), Key("cause")
)

ODD_HOUSEHOLDS = Fields(OddHouseholds, Key("village"), Key("people"), Key("households"))

DISTRICT_TOTAL = Fields(DistrictTotal, Key("name"), Key("estimated"), Key("official"))
ESTIMATE = Fields(
    Estimate,
    Key("file"),
    Key("method"),
    Key("totals_file"),
    Key("districts", Many(tuple, DISTRICT_TOTAL)),
)

DRAFT = Fields(
    Draft,
    Key("name"),
    Key("sources", _BY_SLOT),
    Key("options", READ_OPTIONS),
    Key("credit"),
    Key("edits", _BY_SLOT),
    Key("changed"),
    Key("left_out", ByName(apart(Many(list, LEFT_OUT_ROW)))),
    Key("estimate", OrNone(ESTIMATE), if_missing=None),
    Key("odd_households", Many(tuple, ODD_HOUSEHOLDS), if_missing=[]),
    Key("maps", _BY_SLOT),
    Key("routing", ROUTING_OPTIONS),
    Key("drops_routes"),
    Key("is_next_round", if_missing=None),
    Key("same_places", ByName(ByName(PLAIN)), if_missing={}),
    # The edition names widgets. If it came back, a browser would apply their changes again.
    not_kept=("edition", "_area", "_attempts"),
)

AREA_WORK = Fields(
    AreaWork,
    Key("workspace", WORKSPACE),
    Key("draft", OrNone(DRAFT)),
    Key("uploads", Many(list, DRAFT)),
)
