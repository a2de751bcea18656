import json
import os
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import reliefplan
from reliefplan import memory
from reliefplan.model.scenario import SETTINGS
from reliefplan.optimise import find_front
from reliefplan.planning import fronts
from reliefplan.planning.bundled_results import bundled_fronts
from reliefplan.storage import front_cache
from reliefplan.storage.bundled import TITLES
from reliefplan.storage.cache_keys import front_key
from tests.examples import MESSY, bundled

REFERENCE = json.loads((MESSY.parent / "reference-fronts.json").read_text(encoding="utf-8"))
BEHAVIOURS = "equilibrium", "nearest"


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("RELIEFPLAN_CACHE", str(tmp_path))
    memory.forget_all()
    return tmp_path / "fronts"


def solved_afresh(scenario):
    return find_front(scenario.problem, scenario.limits, scenario.solving, reliefplan.Control())


def assert_same(first, second):
    assert first.costs == pytest.approx(second.costs)
    assert first.uncovered == pytest.approx(second.uncovered, abs=1e-6)


@pytest.mark.parametrize("behaviour", BEHAVIOURS)
@pytest.mark.parametrize("area", TITLES)
def test_each_bundled_front_is_current_and_its_plans_score_as_stored(area, behaviour):
    scenario = bundled(area, behaviour=behaviour)
    front = fronts.stored_front(scenario)
    assert front is not None, "run python -m reliefplan.precompute"
    assert front.status == "proven" or area == "koul-all"
    for index in {*range(-10, 0), *range(0, len(front), len(front) // 10)}:
        flows = reliefplan.evaluate(scenario, front[index].open)
        stored = front[index].cost, front[index].uncovered
        assert (flows.cost, flows.uncovered) == pytest.approx(stored, abs=1e-6)


def test_no_stale_front_is_bundled():
    fronts_of_all = {name: each for area in TITLES for name, each in bundled_fronts(area).items()}
    expected = {f"{name}-{front_key(each)}.npz" for name, each in fronts_of_all.items()}
    assert {file.name for file in front_cache.PRECOMPUTED_FOLDER.iterdir()} == expected


@pytest.mark.parametrize("area", [area for area in TITLES if area in REFERENCE])
def test_bundled_fronts_match_the_independent_solver(area):
    front, expected = fronts.stored_front(bundled(area)), REFERENCE[area]
    last = np.array([plan[:2] for plan in expected["last_plans_cost_uncovered_open"]])
    assert len(front) == expected["front_size"]
    assert front.costs[-len(last) :] == pytest.approx(last[:, 0], abs=0.01)
    assert front.uncovered[-len(last) :] == pytest.approx(last[:, 1], abs=0.01)


@pytest.mark.parametrize("behaviour", BEHAVIOURS)
def test_bundled_fronts_are_the_solver_s_own_output(behaviour):
    scenario = bundled("koul", behaviour=behaviour)
    assert_same(fronts.stored_front(scenario), solved_afresh(scenario))


def test_the_key_follows_all_that_a_front_depends_on_and_nothing_else():
    koul = bundled("koul")
    changes = {
        "reach_km": 20,
        "need": 2,
        "capacity_factor": 2,
        "unit_cost": 21,
        "fixed_cost": 1,
        "detour": 1.4,
        "behaviour": "nearest",
        "max_centre_capacity": 3000,
        "max_centres": 4,
        "must_open": "KO08",
        "exclude": "KO08",
        "max_total_capacity": 9000,
        "solver": "frank-wolfe",
        "method": "search",
        "seed": 1,
        "time_limit": 5,
        "max_evaluations": 100,
    }
    stopping_rules = {"steps": 7, "flow_tolerance": 1, "gap_tolerance": 0.1}
    irrelevant = {"max_uncovered": 9000, "currency": "FCFA", "unit": "kits", "kg_per_unit": 2}
    irrelevant |= {"aim": "sized", "tolerance": 0.5, "max_walk_km": 5, "ration_days": 30}
    in_key = {name for name, each in SETTINGS.items() if each.changes == "fronts"}
    assert {*changes, *stopping_rules} == in_key, "list it here"
    recounted = [replace(koul.area.villages[0], population=1), *koul.area.villages[1:]]
    variants = [koul, replace(koul, area=replace(koul.area, villages=recounted))]
    variants += [koul.with_settings(**{name: value}) for name, value in changes.items()]
    estimated = koul.with_settings(solver="frank-wolfe")
    variants += [estimated.with_settings(**{name: v}) for name, v in stopping_rules.items()]
    assert len(set(map(front_key, variants))) == len(variants)
    same = koul.with_settings(budget=1, max_centres=99, **stopping_rules, **irrelevant)
    assert front_key(same) == front_key(koul)


def test_a_limit_on_centres_is_solved_afresh():
    plan = reliefplan.plan_for_budget(bundled("mbayene", budget=60_000, max_centre_capacity=1000))
    assert (plan.open, plan.uncovered) == (("4", "6", "7", "9", "11"), 370)


@pytest.mark.parametrize("fixed_cost", [0, 5000])
def test_a_cap_on_stock_gives_the_same_front_whether_selected_or_solved(fixed_cost):
    uncapped = bundled("mbayene", fixed_cost=fixed_cost)
    reliefplan.solve(uncapped)
    capped = uncapped.with_settings(max_total_capacity=2100)
    assert (fronts.stored_front(capped) is not None) == (fixed_cost == 0)
    assert_same(reliefplan.solve(capped), solved_afresh(capped))


def test_a_solved_front_is_found_on_disk_and_a_damaged_one_is_solved_again(cache):
    scenario = bundled("mbayene", reach_km=11)
    front = reliefplan.solve(scenario)
    memory.forget_all()
    assert_same(fronts.stored_front(scenario), front)
    (file,) = cache.iterdir()
    whole = file.read_bytes()
    for damaged in b"", whole[:200], whole[:300] + bytes(40) + whole[340:]:
        file.write_bytes(damaged)
        memory.forget_all()
        assert fronts.stored_front(scenario) is None
        assert_same(reliefplan.solve(scenario), front)


def test_a_cache_that_cannot_be_written_costs_only_time(cache):
    Path(cache).write_text("a file, where a folder should be", encoding="utf-8")
    scenario = bundled("mbayene", reach_km=12)
    assert_same(reliefplan.solve(scenario), solved_afresh(scenario))


def test_the_cache_drops_the_front_used_longest_ago(cache, monkeypatch):
    scenarios = [bundled("mbayene", unit_cost=cost) for cost in (21, 22, 23)]
    files = [cache / f"{front_key(each)}.npz" for each in scenarios]
    for age, (scenario, file) in enumerate(zip(scenarios[:2], files, strict=False)):
        reliefplan.solve(scenario)
        os.utime(file, (1e9 + age, 1e9 + age))
    monkeypatch.setattr(front_cache, "MOST_CACHE_BYTES", 2.5 * files[0].stat().st_size)
    reliefplan.solve(scenarios[2])
    assert sorted(cache.iterdir()) == sorted(files[1:])


def test_a_stopped_solve_is_not_stored_and_not_called_proven():
    scenario, control = bundled("koul-all", reach_km=13), reliefplan.Control()
    control.stop.set()
    assert reliefplan.solve(scenario, control=control).status == "approximate"
    assert fronts.stored_front(scenario) is None


def test_a_cap_on_stock_never_cuts_down_an_unproven_front():
    assert fronts.stored_front(bundled("koul-all", max_total_capacity=20_000)) is None


def test_a_cap_on_stock_gives_the_same_sites_whether_selected_or_solved():
    capped = bundled("sandiara", max_total_capacity=15_000)
    assert np.array_equal(
        fronts.stored_front(capped).packed_sites, solved_afresh(capped).packed_sites
    )


@pytest.mark.parametrize(
    ("must_open", "message"),
    [("3", "3 must be open, and costs 6,480"), (("3", "10"), "3 and 10 must be open.*15,240")],
)
def test_too_small_a_budget_names_the_sites_that_must_be_open(must_open, message):
    for _solved_then_read in range(2):
        memory.forget_all()
        with pytest.raises(reliefplan.NoPlanError, match=message):
            reliefplan.plan_for_budget(bundled("mbayene", budget=6_000, must_open=must_open))


def test_no_plan_is_offered_if_no_site_can_serve_anyone():
    with pytest.raises(reliefplan.NoPlanError, match="No plan meets any need"):
        reliefplan.plan_for_budget(bundled("mbayene", budget=6_000, capacity_factor=0))


def test_a_bundled_area_needs_no_solve_at_any_budget(monkeypatch):
    monkeypatch.delattr(fronts, "find_front")
    scenario = bundled("koul-all", budget=512_345)
    assert fronts.front_for_budget(scenario, reliefplan.Control()) is fronts.stored_front(scenario)


def test_a_search_at_one_budget_is_kept_for_that_budget_alone_unless_stopped():
    scenario = bundled("koul-all", budget=530_000, reach_km=13, max_evaluations=3_000)
    stopped = reliefplan.Control()
    stopped.stop.set()
    fronts.front_for_budget(scenario, stopped)
    first = fronts.first_answer(scenario, reliefplan.Control())
    assert fronts.stored_for_budget(scenario) is None
    front = fronts.front_for_budget(scenario, reliefplan.Control(), first)
    assert (front.found.within(first.costs) <= first.uncovered + 1e-6).all()
    memory.forget_all()
    assert fronts.stored_for_budget(scenario).for_budget(530_000) == front.for_budget(530_000)
    assert fronts.stored_for_budget(scenario.with_settings(budget=531_000)) is None
    assert fronts.stored_front(scenario) is None
