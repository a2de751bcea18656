"""A whole scenario as one JSON file. docs/scenario-format.md describes it."""

import math
import re
from dataclasses import replace
from typing import Any, Literal, Self

import numpy as np
from pydantic import (
    BaseModel,
    ConfigDict,
    PositiveInt,
    ValidationError,
    field_serializer,
    model_validator,
)

from reliefplan.language import _, number
from reliefplan.model import (
    Area,
    Assumptions,
    Delivery,
    Goal,
    InputError,
    Labels,
    Limits,
    PinnedPlan,
    Scenario,
    Site,
    Solving,
    Supply,
    Village,
)
from reliefplan.model.area import DistrictColumn, Estimate, InNeed, LeftOutRow, OddHouseholds
from reliefplan.model.earlier_round import EarlierRound
from reliefplan.model.scenario import PART_OF_SETTING, PARTS, SETTINGS
from reliefplan.readers import ReadOptions, Source
from reliefplan.readers.findings import quoted
from reliefplan.readers.formats.decoding import decode, unicode_encoding
from reliefplan.readers.source import MOST_BYTES, MOST_MEGABYTES, MOST_SITES, MOST_VILLAGES
from reliefplan.storage.next_list import choices_to_keep
from reliefplan.storage.packed_routes import PackedRoutes, pack_routes, unpack_routes

FORMAT = "reliefplan-scenario"
VERSION = 3
"""Each version only adds keys, so an older file migrates by taking their defaults."""


class _Strict(BaseModel):
    # A misspelt setting must not quietly fall back to its default.
    model_config = ConfigDict(strict=True, extra="forbid")


class _AreaPart(_Strict):
    name: str
    credit: str = ""
    villages: list[Village]
    sites: list[Site]
    distances_km: list[list[float | None]] | None = None
    left_out: list[LeftOutRow] = []
    districts: list[DistrictColumn] = []
    routes: PackedRoutes | None = None
    estimate: Estimate | None = None
    in_need: InNeed | None = None
    odd_households: list[OddHouseholds] = []


class _Stamp(BaseModel):
    format: Literal["reliefplan-scenario"]
    version: PositiveInt


class _RoundPart(_Strict):
    """An area with its settings."""

    budget: float | None = None
    goal: Goal = Goal()
    assumptions: Assumptions = Assumptions()
    limits: Limits = Limits()
    solving: Solving = Solving()
    labels: Labels = Labels()
    supply: Supply = Supply()
    delivery: Delivery = Delivery()
    price_given: bool = False
    pinned: tuple[PinnedPlan, ...] = ()
    area: _AreaPart
    read_with: ReadOptions | None = None

    @field_serializer("read_with")
    def _only_what_was_chosen(self, options: ReadOptions | None) -> dict[str, Any] | None:
        return None if options is None else choices_to_keep(options)


class _EarlierPart(_Strict):
    scenario: _RoundPart
    plan: PinnedPlan | None = None
    village_ids: dict[str, str]
    site_ids: dict[str, str]
    way: str = "afresh"


class ScenarioFile(_RoundPart, _Stamp):
    earlier: _EarlierPart | None = None

    @model_validator(mode="after")
    def _note_price(self) -> Self:
        """A price other than the default was given. Before version 3, any with a budget counted."""
        supply = self.supply
        vars(self)["price_given"] |= (  # past pydantic, which would count it as written in the file
            self.assumptions.unit_cost != Assumptions().unit_cost
            or (supply.cost_per_tonne, supply.cost_per_person_month) != (None, None)
            or (self.version < 3 and self.budget is not None)
        )
        return self


SETTING_KEYS = ("budget", "price_given", *PARTS, "pinned")


def _round_keys(scenario: Scenario) -> dict[str, Any]:
    area, distances = scenario.area, None
    if area.distances_km is not None:
        distances = [
            [km if math.isfinite(km) else None for km in row] for row in area.distances_km.tolist()
        ]
    return {
        **{name: getattr(scenario, name) for name in SETTING_KEYS},
        "read_with": None if scenario.read_with is None else ReadOptions(**scenario.read_with),
        "area": _AreaPart(
            name=area.name,
            credit=area.credit,
            villages=list(area.villages),
            sites=list(area.sites),
            distances_km=distances,
            left_out=list(area.left_out),
            districts=list(area.districts),
            routes=None if area.routes is None else pack_routes(area.routes),
            estimate=area.estimate,
            in_need=area.in_need,
            odd_households=list(area.odd_households),
        ),
    }


def _earlier_part(earlier: EarlierRound) -> _EarlierPart:
    return _EarlierPart(
        scenario=_RoundPart(**_round_keys(earlier.scenario)),
        plan=earlier.plan_then,
        village_ids=dict(earlier.village_ids),
        site_ids=dict(earlier.site_ids),
        way=earlier.way,
    )


def scenario_to_json(scenario: Scenario) -> str:
    """Raises InputError if the file would be too large to open again."""
    document = ScenarioFile(
        format="reliefplan-scenario",
        version=VERSION,
        earlier=None if scenario.earlier is None else _earlier_part(scenario.earlier),
        **_round_keys(scenario),
    )
    rounds = [document, document.earlier.scenario] if document.earlier else [document]
    matrix_rows = max(len(each.area.distances_km or ()) for each in rounds)
    # Indenting a large matrix would double the file.
    text = document.model_dump_json(indent=None if matrix_rows > 200 else 1) + "\n"
    if len(text.encode("utf-8")) > MOST_BYTES:
        message = _(
            "This scenario would be over {most} MB, too large to open again. "
            "Keep its files, or use fewer candidate sites."
        )
        raise InputError(message.format(most=MOST_MEGABYTES))
    return text


def is_scenario(source: Source) -> bool:
    """Whether a file is meant as a scenario, even if it is damaged or from a newer version."""
    encoding = unicode_encoding(source.data)
    start, end = (
        part.decode(encoding, "ignore") for part in (source.data[:4000], source.data[-4000:])
    )
    if not start.lstrip("\ufeff \t\r\n").startswith("{"):
        return False
    own_keys = re.search(r'"(assumptions|distances_km|villages)"\s*:\s*[\[{]', start + end)
    return FORMAT in start + end or (own_keys is not None and '"features"' not in start)


def scenario_from_json(data: bytes, file_name: str) -> Scenario:
    """Raises InputError if the file is damaged, too large, or newer than this Reliefplan."""
    text = decode(file_name, data, None).text
    try:
        version = _Stamp.model_validate_json(text).version
        scenario = _scenario(ScenarioFile.model_validate_json(text)) if version <= VERSION else None
    except ValidationError as error:
        raise _damaged(file_name, _first_fault(error)) from error
    except InputError as error:
        raise _damaged(file_name, str(error)) from error
    if scenario is None:
        message = _("{file} was saved by a newer Reliefplan. Update Reliefplan to open it.")
        raise InputError(message.format(file=file_name))
    _check_size(scenario.area, file_name)
    return scenario


def _check_size(area: Area, file_name: str) -> None:
    if len(area.villages) > MOST_VILLAGES or len(area.sites) > MOST_SITES:
        raise InputError(
            _(
                "{file} has {villages} villages and {sites} candidate sites. The limit is "
                "{most_villages} villages and {most_sites} sites. Split the area by district, or "
                "keep fewer sites.",
                file=file_name,
                villages=number(len(area.villages)),
                sites=number(len(area.sites)),
                most_villages=number(MOST_VILLAGES),
                most_sites=number(MOST_SITES),
            )
        )


def _scenario(document: ScenarioFile) -> Scenario:
    scenario, part = _round(document), document.earlier
    if part is None:
        return scenario
    earlier = EarlierRound(
        _round(part.scenario), part.plan, part.village_ids, part.site_ids, part.way
    )
    return replace(scenario, earlier=earlier)


def _round(document: _RoundPart) -> Scenario:
    part = document.area
    # Area checks the shape, and takes None for no route.
    distances = None if part.distances_km is None else np.array(part.distances_km, dtype=object)
    area = Area(
        part.name,
        part.villages,
        part.sites,
        distances,
        part.credit,
        left_out=part.left_out,
        districts=part.districts,
        routes=None if part.routes is None else unpack_routes(part.routes),
        estimate=part.estimate,
        in_need=part.in_need,
        odd_households=part.odd_households,
    )
    scenario = Scenario(
        area,
        read_with=None if document.read_with is None else choices_to_keep(document.read_with),
        **{name: getattr(document, name) for name in SETTING_KEYS},
    )
    for name in scenario.derived_settings():
        written = getattr(getattr(document, PART_OF_SETTING[name]), name)
        if written != SETTINGS[name].default and not math.isclose(written, scenario.setting(name)):
            message = _("The entry {entry} disagrees with “supply”, which gives the same figure.")
            raise InputError(message.format(entry=quoted(name)))
    return scenario


def _first_fault(error: ValidationError) -> str:
    fault = error.errors(include_input=False)[0]
    if isinstance(cause := fault.get("ctx", {}).get("error"), InputError):
        return str(cause)
    if not fault["loc"]:
        return _("It is cut short, or is not valid JSON.")
    where = quoted(".".join(map(str, fault["loc"])))
    return _("The entry {entry} is missing, unknown or of the wrong kind.", entry=where)


def _damaged(file_name: str, cause: str) -> InputError:
    return InputError(
        _(
            "{file} is a damaged scenario file. {cause} Use another copy, or save it again.",
            file=file_name,
            cause=cause,
        )
    )
