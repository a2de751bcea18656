"""The registered plan's rules, written out plainly, and its best plan by trying everything."""

import itertools
from collections import Counter

import numpy as np
import pytest

from reliefplan.model import Area, Assumptions, Limits, Problem, Site, Solving, Village
from reliefplan.optimise.control import Control
from reliefplan.optimise.sizing import registered_plan
from reliefplan.walks import walks_of


def solve(problem, limits, budget=None, room=None, **solving):
    return registered_plan(problem, limits, budget, Solving(**solving), Control(), room=room)


def problem_of(people, km, capacities=None, costs=None, **assumptions):
    km = np.array(km, float)
    none = [None] * km.shape[1]
    villages = [Village(f"v{k}", "", each) for k, each in enumerate(people)]
    sites = [
        Site(f"s{j}", "", capacity=capacity, cost=cost)
        for j, (capacity, cost) in enumerate(zip(capacities or none, costs or none, strict=True))
    ]
    return Problem(Area("made up", villages, sites, km), Assumptions(**assumptions))


def small_case(seed, most_sites=5):
    """Return a problem with ties, missing routes, oversize villages and often too little room."""
    random = np.random.default_rng(seed)

    def sometimes(chance, value):
        return value if random.random() < chance else None

    villages, sites = random.integers(3, 8), random.integers(2, most_sites + 1)
    people = random.integers(0, 7, villages)
    people[0] = random.integers(1, 13)
    km = random.integers(0, 13, (villages, sites)) * random.choice([1, 1, 0.7])
    km = np.where(random.random(km.shape) < 0.15, np.inf, km)
    km[0, 0] = 1
    capacities = [sometimes(0.3, int(random.integers(0, 12))) for _ in range(sites - 1)]
    problem = problem_of(
        people.tolist(),
        km,
        [None, *capacities],
        reach_km=random.choice([6, 10, 30]),
        need=random.choice([1, 2]),
        behaviour=str(random.choice(["equilibrium", "nearest"])),
    )
    limits = Limits(
        max_centres=int(random.integers(1, 4)),
        max_centre_people=sometimes(0.8, int(random.integers(3, 10))),
        max_centre_capacity=sometimes(0.2, int(random.integers(4, 16))),
        max_total_capacity=sometimes(0.3, int(random.integers(5, 30))),
        max_walk_km=sometimes(0.3, int(random.integers(2, 9))),
        must_open=sometimes(0.2, ("s0",)) or (),
        exclude=sometimes(0.2, ("s1",)) or (),
    )
    return problem, limits, sometimes(0.3, 20 * int(random.integers(3, 30)))


def shuffled(problem, seed):
    random, area = np.random.default_rng(seed), problem.area
    rows, columns = random.permutation(len(area.villages)), random.permutation(len(area.sites))
    km = None if area.distances_km is None else area.distances_km[rows][:, columns]
    villages, sites = [area.villages[k] for k in rows], [area.sites[j] for j in columns]
    return Problem(Area(area.name, villages, sites, km), problem.assumptions)


def table_of(problem):
    return walks_of(problem).to_sites(np.arange(len(problem.area.sites)))


def figures(problem, register):
    """Return the people with no centre, and the person-km of the others."""
    area, km = problem.area, table_of(problem)
    walked = sum(
        each.people * km[area.village_index[each.village], area.site_index[each.centre]]
        for each in register
    )
    return problem.people.sum() - sum(each.people for each in register), walked


def share_of(problem, limits, budget, ids):
    opening = problem.opening_cost[problem.area.site_indices(ids)].sum()
    money = np.inf if budget is None else (budget - opening) / problem.assumptions.unit_cost
    on_hand = np.inf if limits.max_total_capacity is None else limits.max_total_capacity
    return min(1, max(0, min(money, on_hand)) / problem.total_need)


def caps_of(problem, limits):
    own = [np.inf if site.capacity is None else site.capacity for site in problem.area.sites]
    largest = np.inf if limits.max_centre_capacity is None else limits.max_centre_capacity
    return np.minimum(own, largest)


def room_of(problem, limits, share):
    most = np.inf if limits.max_centre_people is None else limits.max_centre_people
    room = np.minimum(most, caps_of(problem, limits) / (share * problem.assumptions.need))
    room[problem.area.site_indices(limits.exclude)] = 0
    return room if (problem.people % 1).any() else np.floor(room + 1e-9)


def radius_of(problem, limits):
    return min(
        problem.assumptions.reach_km, np.inf if limits.max_walk_km is None else limits.max_walk_km
    )


def may_split(problem, room):
    km = np.where(room > 0, table_of(problem), np.inf)
    is_nearest = km == km.min(axis=1, keepdims=True)
    return problem.people > np.where(is_nearest, room, 0).max(axis=1)


def check_register(problem, limits, budget, stocks, register):
    """Assert every rule that a register and its stocks must keep."""
    area, km = problem.area, table_of(problem)
    share = share_of(problem, limits, budget, list(stocks))
    room, caps = room_of(problem, limits, share), caps_of(problem, limits)
    splits, at_centre, of_village = may_split(problem, room), Counter(), Counter()
    assert len({(each.village, each.centre) for each in register}) == len(register)
    for each in register:
        k, j = area.village_index[each.village], area.site_index[each.centre]
        assert each.centre in stocks
        assert each.people > 0
        assert km[k, j] <= radius_of(problem, limits)
        assert splits[k] or each.people == pytest.approx(problem.people[k])
        assert problem.people[k] % 1 or each.people % 1 == 0
        at_centre[each.centre] += each.people
        of_village[k] += each.people
    assert all(people <= problem.people[k] + 1e-6 for k, people in of_village.items())
    for centre, units in stocks.items():
        j, due = area.site_index[centre], share * problem.assumptions.need * at_centre[centre]
        assert at_centre[centre] <= room[j] + 1e-6
        assert units <= caps[j]
        assert due * 0.99 - 1e-9 <= units <= (due * 1.01 + 1e-9 if share < 1 else due + 1)
    assert share == 1 or sum(stocks.values()) <= share * problem.total_need * (1 + 1e-9)


def check_plan(problem, limits, budget, plan):
    check_register(
        problem, limits, budget, dict(zip(plan.open, plan.stocks, strict=True)), plan.register
    )
    assert set(plan.open) == {each.centre for each in plan.register} | set(limits.must_open)
    assert not set(plan.open) & set(limits.exclude)
    assert len(plan.open) <= (limits.max_centres or np.inf)
    assert budget is None or plan.cost <= budget * (1 + 1e-9)
    assert sum(plan.stocks) <= (limits.max_total_capacity or np.inf) * (1 + 1e-9)


def best_at(problem, limits, room, sites):
    """Return the least people with no centre, then person-km, of all ways to fill these sites."""
    km, splits = table_of(problem), may_split(problem, room)
    reached = {(0,) * len(sites): 0.0}
    for k, people in enumerate(problem.people.astype(int)):
        amounts = range(people + 1) if splits[k] else {0, people}
        choices = [amounts if km[k, j] <= radius_of(problem, limits) else [0] for j in sites]
        ways = [way for way in itertools.product(*choices) if sum(way) <= people]
        before, reached = reached, {}
        for (loads, walked), way in itertools.product(before.items(), ways):
            more = tuple(load + each for load, each in zip(loads, way, strict=True))
            if all(load <= room[j] for load, j in zip(more, sites, strict=True)):
                total = walked + sum(
                    each * km[k, j] for each, j in zip(way, sites, strict=True) if each
                )
                reached[more] = min(total, reached.get(more, np.inf))
    return min((problem.people.sum() - sum(loads), walked) for loads, walked in reached.items())


def best_of(problem, limits, room, count):
    index = problem.area.site_index
    allowed = [j for site, j in index.items() if site not in limits.exclude]
    required = {index[site] for site in limits.must_open}
    choices = itertools.combinations(allowed, min(count, len(allowed)))
    return min(best_at(problem, limits, room, sites) for sites in choices if required <= set(sites))
