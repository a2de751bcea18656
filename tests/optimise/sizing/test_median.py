"""Problems too large for brute force, against a textbook programme, and runs that are cut short."""

import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

from reliefplan.model import Area, Assumptions, Limits, Problem, Site, Solving, Village
from reliefplan.optimise.control import Control
from reliefplan.optimise.sizing import siting, walk_curve
from reliefplan.optimise.sizing.median import searched_cover, solver
from reliefplan.optimise.sizing.median.pairs import sorted_pairs
from tests.areas import random_problem
from tests.optimise.sizing.brute_force import afresh, solve, total, walks


def textbook_total(problem, count, longest_km=np.inf):
    km = problem.area.distances_km
    (villages, sites), size = km.shape, km.size
    cost = problem.people[:, None] * np.minimum(km, problem.assumptions.reach_km)
    served = sparse.kron(sparse.eye(villages), np.ones((1, sites)))
    opened = sparse.kron(np.ones((villages, 1)), sparse.eye(sites))
    rows = sparse.bmat([[None, served], [-opened, sparse.eye(size)], [np.ones((1, sites)), None]])
    low = np.r_[np.ones(villages), np.full(size + 1, -np.inf)]
    return milp(
        np.r_[np.zeros(sites), cost.ravel()],
        constraints=LinearConstraint(rows, low, np.r_[np.ones(villages), np.zeros(size), count]),
        integrality=np.arange(sites + size) < sites,
        bounds=Bounds(0, np.r_[np.ones(sites), km.ravel() <= longest_km]),
        options={"mip_rel_gap": 0},
    ).fun


def without_geometry(seed, whole):
    """Walks drawn at random leave the bound a gap, so that only branching or HiGHS can prove."""
    rng = np.random.default_rng(seed)
    km = rng.uniform(0, 40, (36, 24))
    people = np.ones(36) if whole else rng.uniform(50, 90, 36)
    villages = [Village(f"V{k}", "", each) for k, each in enumerate(people)]
    sites = [Site(f"S{j}", "") for j in range(24)]
    return Problem(Area("", villages, sites, km.round() if whole else km), Assumptions(reach_km=30))


@pytest.mark.slow
@pytest.mark.parametrize("whole", [False, True])
def test_branching_and_highs_both_reach_the_textbook_optimum(whole, monkeypatch):
    programmes, highs = [], solver.median_programme
    monkeypatch.setattr(solver, "median_programme", lambda *a: programmes.append(a) or highs(*a))
    for seed in range(3):
        limits = Limits(max_centres=4 + seed, max_walk_km=22 if seed % 2 else None)
        problem = without_geometry(seed, whole)
        least = textbook_total(problem, limits.max_centres, limits.max_walk_km or np.inf)
        for work in 10**9, 0:
            monkeypatch.setattr(solver, "_WORK_WITH_FEW", work)
            plan = solve(afresh(problem), limits)
            assert plan.status == "proven"
            assert total(problem, problem.area.site_indices(plan.open)) == pytest.approx(least)
    assert programmes


@pytest.mark.slow
def test_an_unproven_gap_holds(monkeypatch):
    monkeypatch.setattr(solver, "_WORK_WITH_FEW", 0)
    monkeypatch.setattr(solver, "_MOST_PAIRS_FOR_HIGHS", 0)
    gaps = []
    monkeypatch.setattr(solver, "_ROOT_PACE", solver._ROOT_PACE._replace(rounds=3))
    for seed, count in enumerate([4, 5, 11, 12]):
        problem, limits = without_geometry(seed, whole=False), Limits(max_centres=count)
        least = textbook_total(problem, count)
        plan = solve(afresh(problem), limits)
        found = total(problem, problem.area.site_indices(plan.open))
        assert found * (1 - plan.walk_gap) <= least * (1 + 1e-9)
        assert (plan.status == "proven") == (plan.walk_gap == 0)
        gaps.append(plan.walk_gap)
    assert any(gaps)


def test_the_search_for_covers_matches_highs():
    for seed in range(4):
        km = random_problem(seed, villages=150, sites=150).area.distances_km
        radius = km.max() / 9
        pairs = sorted_pairs([(np.arange(150), km)], np.ones(150), 150, radius)
        sites = searched_cover(pairs, Control()).sites
        assert km[:, sites].min(axis=1).max() <= radius
        covers = LinearConstraint(km <= radius, 1)
        assert len(sites) == round(milp(np.ones(150), constraints=covers, integrality=1).fun)


def test_a_stopped_run_gives_a_plan_within_the_limits_and_is_not_remembered():
    problem, stop = afresh(random_problem(1, villages=90, sites=60)), threading.Event()
    limits = Limits(max_centres=20, max_walk_km=problem.area.distances_km.max() / 3)
    stop.set()
    hasty = solve(problem, limits, control=Control(stop=stop))
    assert hasty.status == "approximate"
    assert walks(problem, problem.area.site_indices(hasty.open)).max() <= limits.max_walk_km
    assert solve(problem, limits).status == "proven"


def test_a_stopped_curve_keeps_its_points():
    stop, seen = threading.Event(), []

    def progress(done):
        seen.append(done)
        if done > 0.1:
            stop.set()

    problem = random_problem(2, villages=40, sites=40)
    curve = walk_curve(problem, Limits(), Solving(), Control(stop=stop, progress=progress))
    assert 0 < len(curve.centres) < 40
    assert (np.diff(curve.mean_walk_km) < 0).all()
    assert seen == sorted(seen)
    assert not len(walk_curve(problem, Limits(), Solving(), Control(stop=stop)).centres)


@pytest.mark.slow
def test_a_region_has_a_spread_of_points():
    problem = random_problem(0, villages=200, sites=200)
    curve = walk_curve(problem, Limits(), Solving(), Control())
    assert 20 <= len(curve.centres) <= 40
    assert (curve.centres[0], curve.centres[-1], curve.mean_walk_km[-1]) == (1, 200, 0)


def test_another_budget_solves_nothing_again(monkeypatch):
    problem, limits = random_problem(3), Limits(max_centres=3)
    first = solve(problem, limits, 15 * problem.total_need)
    monkeypatch.delattr(siting, "solve_median")
    assert solve(Problem(problem.area, Assumptions(unit_cost=5)), limits).open == first.open


def test_ties_fall_the_same_way_in_every_thread():
    problems = [afresh(random_problem(5, "whole-number ties", 30, 20)) for _ in range(4)]
    with ThreadPoolExecutor(4) as pool:
        plans = set(pool.map(lambda problem: solve(problem, Limits(max_centres=5)), problems))
    assert [plan.status for plan in plans] == ["proven"]


def test_frank_wolfe_scores_are_never_proven():
    plan = solve(random_problem(0), Limits(max_centres=3), solver="frank-wolfe")
    assert (plan.status, plan.walk_gap) == ("approximate", 0)


@pytest.mark.slow
def test_koul_needs_no_compiler_and_prints_nothing():
    script = """
import sys
from reliefplan.model import Assumptions, Limits, Problem, Solving
from reliefplan.optimise.control import Control
from reliefplan.optimise.sizing import sized_plan, walk_curve
from reliefplan.storage.bundled import bundled_area
problem = Problem(bundled_area("koul"), Assumptions())
assert "scipy" not in sys.modules
assert sized_plan(problem, Limits(), 500_000, Solving(), Control()).status == "proven"
assert walk_curve(problem, Limits(), Solving(), Control()).is_proven.all()
assert "numba" not in sys.modules
"""
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, check=False)
    assert (run.returncode, run.stdout, run.stderr) == (0, b"", b"")
