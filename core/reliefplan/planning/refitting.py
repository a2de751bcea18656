"""A scenario's rules, pins and earlier round, made to fit an area whose list has changed."""

import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from reliefplan.model import Area, PinnedPlan, Scenario
from reliefplan.model.earlier_round import EarlierRound, under_new_ids
from reliefplan.model.register import Register, Registration
from reliefplan.optimise.sizing.nearest_sites import nearest_centres

Ids = Mapping[str, str]
"""The new id of each place that is still there, by the id that it had."""


def moved_to(before: Scenario, area: Area, village_ids: Ids, site_ids: Ids) -> Scenario:
    """Return the scenario on another area, without the sites that are gone.

    Its pinned registers still need `with_pins_fitted`, once the walks are known.
    """
    rules = {
        name: tuple(site_ids[site] for site in getattr(before.limits, name) if site in site_ids)
        for name in ("must_open", "exclude")
    }
    pinned = (_pin_under_new_ids(plan, village_ids, site_ids) for plan in before.pinned)
    return replace(
        before,
        area=area,
        limits=replace(before.limits, must_open=rules["must_open"], exclude=rules["exclude"]),
        pinned=tuple(plan for plan in pinned if plan.open),
        earlier=before.earlier and _followed(before.earlier, village_ids, site_ids),
    )


def _pin_under_new_ids(plan: PinnedPlan, village_ids: Ids, site_ids: Ids) -> PinnedPlan:
    """A registered plan keeps its whole stock, since the other centres take in its people."""
    moved = under_new_ids(plan, village_ids, site_ids)
    if plan.register is None or moved.stocks is None or len(moved.open) == len(plan.open):
        return moved
    scale = sum(plan.stocks or ()) / (sum(moved.stocks) or 1)
    return replace(moved, stocks=tuple(units * scale for units in moved.stocks))


def _followed(earlier: EarlierRound, village_ids: Ids, site_ids: Ids) -> EarlierRound:
    villages, sites = (
        {first: step[second] for first, second in known.items() if second in step}
        for known, step in ((earlier.village_ids, village_ids), (earlier.site_ids, site_ids))
    )
    if (villages, sites) == (earlier.village_ids, earlier.site_ids):
        return earlier
    return replace(earlier, village_ids=villages, site_ids=sites)


def scaled_register(area: Area, register: Register) -> Register:
    """Return the register with all of each village's people, in the shares that it had."""
    by_village = defaultdict(list)
    for entry in register:
        if entry.village in area.village_index and entry.centre in area.site_index and entry.people:
            by_village[entry.village].append(entry)
    scaled: list[Registration] = []
    for village, entries in by_village.items():
        population = area.villages[area.village_index[village]].population
        growth = population / sum(entry.people for entry in entries)
        others = [float(math.floor(entry.people * growth)) for entry in entries[1:]]
        parts = zip(entries, [population - sum(others), *others], strict=True)
        scaled += [replace(entry, people=people) for entry, people in parts if people > 0]
    return tuple(scaled)


def with_pins_fitted(scenario: Scenario) -> Scenario:
    """Return the scenario with each pinned register made to fit its list."""
    return replace(scenario, pinned=tuple(_fitted(scenario, plan) for plan in scenario.pinned))


def _fitted(scenario: Scenario, plan: PinnedPlan) -> PinnedPlan:
    """Villages keep their centre, others take the nearest, and all share the plan's stock."""
    if plan.register is None or plan.stocks is None or not plan.open:
        return plan
    area, problem = scenario.area, scenario.problem
    register = list(scaled_register(area, plan.register))
    registered = {entry.village for entry in register}
    nearest, km = nearest_centres(problem, area.site_indices(plan.open))
    farthest = min(problem.assumptions.reach_km, scenario.limits.max_walk_km or math.inf)
    for index in np.flatnonzero((km <= farthest) & (problem.people > 0)).tolist():
        if (village := area.villages[index]).id not in registered:
            register.append(
                Registration(village.id, area.sites[nearest[index]].id, village.population)
            )
    needs = dict.fromkeys(plan.open, 0.0)
    for entry in register:
        needs[entry.centre] += entry.people * problem.assumptions.need
    share = min(1.0, sum(plan.stocks) / (sum(needs.values()) or 1))
    caps = (area.sites[area.site_index[centre]].capacity for centre in plan.open)
    stocks = tuple(
        min(share * need, math.inf if cap is None else cap)
        for need, cap in zip(needs.values(), caps, strict=True)
    )
    return replace(plan, stocks=stocks, register=tuple(register))
