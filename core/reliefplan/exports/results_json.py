"""Results as JSON. Programs depend on these keys, so they may be added to but never changed."""

from dataclasses import asdict
from itertools import compress
from typing import Any

from reliefplan.analysis.calendars import calendar_of
from reliefplan.analysis.closure_effects import cut_off
from reliefplan.analysis.loading import loading_of
from reliefplan.analysis.measures import Outcome
from reliefplan.model import Area, Front, Plan


def _plan_keys(plan: Plan) -> dict[str, Any]:
    return {
        key: getattr(plan, key) for key in ("open", "cost", "uncovered", "lower_bound", "status")
    }


def front_json(front: Front) -> dict[str, Any]:
    return {
        "status": front.status,
        "total_need": front.total_need,
        "thinned": front.thinned,
        "plans": [_plan_keys(plan) for plan in front],
    }


def deliveries(outcome: Outcome) -> list[dict[str, float]]:
    """Return each centre's load, if there is a weight, and its days, if there is a calendar."""
    loading, calendar = loading_of(outcome), calendar_of(outcome.scenario, outcome.flows)
    centres = []
    for centre, site in enumerate(outcome.flows.open_sites):
        keys: dict[str, float] = {}
        if loading.kg is not None and loading.truckloads is not None:
            keys = {"kg": float(loading.kg[centre]), "truckloads": int(loading.truckloads[centre])}
        centres.append(keys if calendar is None else keys | {"days": calendar.days_at(site)})
    return centres


def people_json(area: Area) -> dict[str, Any]:
    return {
        "all_people": sum(area.all_people),
        "people_in_need": sum(village.population for village in area.villages),
        "estimate": area.estimate and asdict(area.estimate),
    }


def closures_json(area: Area) -> dict[str, Any]:
    closed = area.routes.closures.closed if area.routes else ()
    is_parted, is_enclosed = cut_off(area)
    return {
        "closures": [
            {"name": c.name, "file": c.file, "cuts_a_walk": c.cuts_a_walk} for c in closed
        ],
        "cut_off": list(compress(area.village_index, is_parted | is_enclosed)),
    }


def plan_json(outcome: Outcome) -> dict[str, Any]:
    flows, area = outcome.flows, outcome.scenario.area
    columns = (column.tolist() for column in (flows.village, flows.site, flows.people, flows.km))
    trips = [
        {"village": area.villages[k].id, "centre": area.sites[j].id, "people": people, "km": km}
        for k, j, people, km in zip(*columns, strict=True)
    ]
    at_home = [
        {"village": village.id, "centre": None, "people": people, "km": 0.0}
        for village, people in zip(area.villages, flows.at_home.tolist(), strict=True)
        if people
    ]
    centres = [
        {
            "id": area.sites[j].id,
            "capacity": float(flows.problem.capacity[j]),
            "arrivals": float(flows.arrivals[j]),
            "stock": float(flows.stock[j]),
            **delivery,
        }
        for j, delivery in zip(flows.open_sites, deliveries(outcome), strict=True)
    ]
    calendar = calendar_of(outcome.scenario, flows)
    calls = [
        {
            "centre": area.sites[call.site].id,
            "day": call.day,
            "village": area.villages[call.village].id,
            "people": call.people,
        }
        for call in calendar or ()
    ]
    by_village = sorted(trips + at_home, key=lambda flow: area.village_index[flow["village"]])
    return {
        **_plan_keys(outcome.plan),
        "aim": outcome.plan.aim,
        "hardship": outcome.measures.hardship,
        "mean_walk_km": outcome.measures.mean_walk_km,
        "mean_walk_of_everyone_km": outcome.measures.everyone.mean_km,
        "people_with_nothing": outcome.measures.people_with_nothing,
        "registered": flows.register is not None,
        "walk_gap": outcome.plan.walk_gap,
        "left_out": [asdict(row) for row in area.left_out],
        **people_json(area),
        **closures_json(area),
        "flows": by_village,
        "centres": centres,
        **({} if calendar is None else {"calendar": calls}),
    }
