"""Results as JSON. Programs depend on these keys, so they may be added to but never changed."""

from dataclasses import asdict
from typing import Any

from reliefplan.analysis.measures import Outcome
from reliefplan.model import Front, Plan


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
        }
        for j in flows.open_sites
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
        "flows": by_village,
        "centres": centres,
    }
