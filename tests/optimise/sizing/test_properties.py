"""Seeded random areas, against brute force and the exact solver."""

from dataclasses import replace

import numpy as np
import pytest

from reliefplan.model import Limits, NoPlanError, Problem, Solving
from reliefplan.optimise.control import Control
from reliefplan.optimise.sizing import far_villages, stocks_for, walk_curve
from tests.areas import KINDS, random_problem
from tests.optimise.sizing.brute_force import (
    afresh,
    flows_of,
    flows_of_sites,
    sets_within,
    solve,
    total,
    uncapped,
    walks,
    with_sites,
)

WITH_PLANS = [k for k in KINDS if k not in ("nobody at all", "no route at all", "one village")]
SEEDS = 6


def site_limits(problem, rng):
    ids = rng.permutation(list(problem.area.site_index)).tolist()
    limits = {
        "max_centres": int(rng.integers(1, 7)),
        "must_open": ids[:1],
        "exclude": ids[1:3],
        "max_walk_km": float(rng.choice([3, 6, 9, 15, 30])),
    }
    return Limits(**{name: value for name, value in limits.items() if rng.random() < 0.5})


@pytest.mark.parametrize("kind", WITH_PLANS)
def test_sites_and_their_number_match_brute_force(kind):
    for seed in range(2 * SEEDS):
        problem = uncapped(random_problem(seed, kind))
        limits = site_limits(problem, np.random.default_rng(seed))
        if not (sets := sets_within(problem, limits)):
            with pytest.raises(NoPlanError):
                solve(problem, limits)
            continue
        count = limits.max_centres or len(sets[0])
        plan = solve(problem, limits)
        sites = tuple(problem.area.site_indices(plan.open))
        assert sites in sets
        assert len(sites) <= count
        least = min(total(problem, each) for each in sets if len(each) <= count)
        assert total(problem, sites) == pytest.approx(least, rel=1e-9)
        assert (plan.status, plan.walk_gap) == ("proven", 0)
        is_beyond = walks(problem, sites) > problem.assumptions.reach_km
        beyond = problem.assumptions.need * problem.people[problem.people > 0] @ is_beyond
        assert plan.uncovered == pytest.approx(beyond, abs=1e-6)


@pytest.mark.parametrize("kind", WITH_PLANS)
def test_the_curve_matches_brute_force_and_the_plans(kind):
    for seed in range(SEEDS // 2):
        problem = uncapped(random_problem(seed, kind))
        limits = site_limits(problem, np.random.default_rng([seed, 1]))
        if not (sets := sets_within(problem, replace(limits, max_centres=8))):
            continue
        curve = walk_curve(problem, limits, Solving(), Control())
        assert curve.centres.tolist() == list(range(len(sets[0]), curve.centres[-1] + 1))
        assert curve.is_proven.all()
        for point, count in enumerate(curve.centres.tolist()):
            plan = solve(afresh(problem), replace(limits, max_centres=count))
            sites = problem.area.site_indices(plan.open)
            least = min(total(problem, each) for each in sets if len(each) <= count)
            assert total(problem, sites) == pytest.approx(least, rel=1e-9)
            km, people = walks(problem, sites), problem.people[problem.people > 0]
            routed = np.isfinite(km)
            mean = np.average(km[routed], weights=people[routed])
            assert curve.mean_walk_km[point] == pytest.approx(mean)
            assert curve.longest_walk_km[point] == km[routed].max()
            allowed = [j for id, j in problem.area.site_index.items() if id not in limits.exclude]
            could_come = np.isfinite(walks(problem, allowed))
            assert curve.people_cut_off[point] == pytest.approx(people[could_come & ~routed].sum())
        assert least == pytest.approx(min(total(problem, each) for each in sets))


@pytest.mark.parametrize("behaviour", ["equilibrium", "nearest"])
@pytest.mark.parametrize("kind", WITH_PLANS)
def test_the_exact_solver_finds_equal_shares_and_no_regret(kind, behaviour):
    for seed in range(SEEDS):
        problem = uncapped(random_problem(seed, kind, behaviour=behaviour))
        # So many units that rounding to whole ones cannot be seen.
        problem = Problem(problem.area, replace(problem.assumptions, need=1e6, unit_cost=1))
        budget = np.random.default_rng(seed).uniform(0.05, 1) * problem.total_need
        flows = flows_of(problem, solve(problem, Limits(max_centres=1 + seed % 5), budget))
        assert np.ptp(flows.share[flows.open_sites]) < 1e-5
        assert flows.unused < len(flows.open_sites)
        if behaviour == "equilibrium":
            assert flows.regret_km < 1e-6
            nearest = problem.area.distances_km[:, flows.open_sites].min(axis=1)
            assert flows.people @ (flows.km - nearest[flows.village]) < 1e-4 * flows.people.sum()


def constrained_case(seed, kind, behaviour):
    rng = np.random.default_rng([seed, 2])
    fixed_cost = rng.choice([0, 0, 300, 4000])
    problem = random_problem(seed, kind, 10, 6, behaviour=behaviour, fixed_cost=fixed_cost)
    if rng.random() < 0.3:
        problem = with_sites(problem, cost=rng.integers(0, 9, 6) * 1000)
    need = problem.total_need
    caps = {"max_centre_capacity": 1 + 0.25 * need, "max_total_capacity": 1 + rng.random() * need}
    caps = {name: cap for name, cap in caps.items() if rng.random() < 0.4}
    budget = None if rng.random() < 0.2 else rng.uniform(1, 30) * need
    return problem, replace(site_limits(problem, rng), **caps), budget


@pytest.mark.parametrize("behaviour", ["equilibrium", "nearest"])
@pytest.mark.parametrize("kind", KINDS[:9] + KINDS[10:])
def test_no_limit_is_exceeded_and_the_bound_holds(kind, behaviour):
    for seed in range(SEEDS):
        problem, limits, budget = constrained_case(seed, kind, behaviour)
        money = np.inf if budget is None else budget
        holds = {j for j, site in enumerate(problem.area.sites) if site.capacity != 0}
        holds |= set(problem.area.site_indices(limits.must_open))
        rivals = [
            flows_of_sites(problem, limits, budget, sites)
            for sites in sets_within(problem, limits)
            if set(sites) <= holds and problem.opening_cost[list(sites)].sum() <= money
        ]
        try:
            plan = solve(problem, limits, budget)
        except NoPlanError:
            assert not any(rival.stock.any() for rival in rivals)
            continue
        sites, flows = problem.area.site_indices(plan.open), flows_of(problem, plan)
        assert (np.diff(sites) > 0).all()
        assert plan.stocks == tuple(stocks_for(problem, limits, budget, sites).values())
        assert (plan.cost, plan.uncovered) == (flows.cost, flows.uncovered)
        assert plan.cost <= money * (1 + 1e-12)
        assert set(limits.must_open) <= set(plan.open)
        assert not set(limits.exclude) & set(plan.open)
        assert len(sites) <= (limits.max_centres or np.inf)
        assert walks(problem, sites).max() <= (limits.max_walk_km or np.inf)
        assert sum(plan.stocks) <= (limits.max_total_capacity or np.inf) * (1 + 1e-12)
        for site, stock in zip(sites, plan.stocks, strict=True):
            own = problem.area.sites[site]
            assert stock <= (limits.max_centre_capacity or np.inf)
            assert own.capacity is None or stock <= own.capacity
            assert flows.stock[site] > 0 or own.id in limits.must_open or limits.max_walk_km
        assert all(plan.lower_bound <= rival.uncovered + 1e-6 for rival in rivals)
        if any(
            site.cost is not None and site.id not in limits.exclude for site in problem.area.sites
        ):
            assert (plan.status, plan.walk_gap) == ("approximate", None)


def test_a_fixed_cost_takes_the_number_of_least_hardship():
    for seed in range(SEEDS):
        problem = random_problem(seed, fixed_cost=1000 * (1 + seed % 6))
        limits, budget = Limits(max_centres=7), 18 * problem.total_need
        sets = sorted(sets_within(problem, limits), key=lambda sites: total(problem, sites))
        medians = [next(sites for sites in sets if len(sites) == count) for count in range(1, 8)]
        least = min(flows_of_sites(problem, limits, budget, sites).hardship for sites in medians)
        plan = solve(problem, limits, budget)
        assert flows_of(problem, plan).hardship == pytest.approx(least)
        assert plan.status == "proven"


@pytest.mark.slow
@pytest.mark.parametrize("field", ["capacity", "cost"])
def test_the_search_on_hardship_comes_close_to_brute_force(field):
    excesses = []
    for seed in range(2 * SEEDS):
        problem, rng = random_problem(seed, sites=7), np.random.default_rng(seed)
        scale = problem.total_need * (0.3 if field == "capacity" else 4)
        problem = with_sites(problem, **{field: np.ceil(rng.uniform(0.1, 1, 7) * scale)})
        limits, budget = Limits(max_centres=3), 18 * problem.total_need
        sets = sets_within(problem, limits)
        least = min(flows_of_sites(problem, limits, budget, sites).hardship for sites in sets)
        plan = solve(problem, limits, budget)
        assert (plan.status, plan.walk_gap) == ("approximate", None)
        excesses.append(flows_of(problem, plan).hardship - least)
    assert np.quantile(excesses, 0.8) < 1e-9
    assert max(excesses) < 0.02


def test_far_villages_are_those_that_no_allowed_site_is_close_to():
    named = 0
    for seed in range(SEEDS):
        problem = random_problem(seed, "some without people")
        is_far = (problem.area.distances_km[:, 2:].min(axis=1) > 10) & (problem.people > 0)
        limits = Limits(exclude=("V0", "V1"))
        assert far_villages(problem, limits) == tuple(f"V{k}" for k in np.flatnonzero(is_far))
        assert far_villages(problem, replace(limits, max_centres=2)) == ()
        assert far_villages(problem, replace(limits, max_walk_km=10)) == ()
        named += is_far.sum()
    assert named
