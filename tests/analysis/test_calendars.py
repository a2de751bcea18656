"""Calendars against brute force and HiGHS, and the limit on days."""

import functools
import itertools
from collections import Counter

import numpy as np
import pytest
from scipy.optimize import LinearConstraint, milp

import reliefplan
from reliefplan import Area, Control, Scenario, Site, Village
from reliefplan.aims.plans import picked_plan, shown_outcome
from reliefplan.analysis import day_packing
from reliefplan.analysis.calendars import calendar_of
from reliefplan.analysis.day_neighbours import spread, with_neighbours_together
from reliefplan.model.register import Registration
from reliefplan.planning import registering


def scenario_of(people, spots=None, **settings):
    spots = [(0, k) for k in range(len(people))] if spots is None else spots
    villages = [
        Village(f"v{k}", f"V{k}", float(count), 14 + north / 200, -16 + east / 200)
        for k, (count, (north, east)) in enumerate(zip(people, spots, strict=True))
    ]
    area = Area("Made up", villages, [Site.in_village(village) for village in villages])
    return Scenario(area).with_settings(aim="sized", registered=True, **settings)


def all_at_the_first(scenario):
    register = [Registration(each.id, "v0", each.population) for each in scenario.area.villages]
    return shown_outcome(scenario, picked_plan(["v0"], [1], register), Control())[0]


def calls_of(scenario):
    return list(calendar_of(scenario, all_at_the_first(scenario).flows))


def fewest_by_brute_force(sizes, per_day):
    @functools.cache
    def best(left):  # the days so far, and the people on the last of them
        if not left:
            return 0, per_day
        return min(
            (days, last + size) if last + size <= per_day else (days + 1, size)
            for at, size in enumerate(left)
            for days, last in [best(left[:at] + left[at + 1 :])]
        )

    return best(tuple(sorted(sizes)))[0]


def fits_by_highs(people, per_day, days):
    """A village's parts on each day add up to it, and are whole unless it is larger than a day."""
    once = LinearConstraint(np.kron(np.eye(len(people)), np.ones(days)), 1, 1)
    room = LinearConstraint(np.kron(people, np.eye(days)), ub=per_day)
    is_whole = np.repeat(np.array(people) <= per_day, days)
    return milp(np.zeros(len(is_whole)), constraints=[once, room], integrality=is_whole).success


def check_rules(calls, people, per_day):
    by_day, by_village = Counter(), Counter()
    for call in calls:
        by_day[call.day] += call.people
        by_village[call.village] += call.people
        assert call.people > 0
        assert call.people == people[call.village] or people[call.village] > per_day
    assert sorted(by_day) == list(range(1, len(by_day) + 1))
    assert max(by_day.values()) <= per_day
    assert by_village == pytest.approx(dict(enumerate(people)))
    return len(by_day)


@pytest.mark.parametrize("has_search", [True, False])
def test_packings_have_the_fewest_days(has_search, monkeypatch):
    monkeypatch.setattr(day_packing, "_MOST_SEARCHED_GROUPS", 60 * has_search)
    random, beats_first_fit = np.random.default_rng(1), 0
    for _case in range(150):
        sizes = tuple(random.integers(15, 60, random.integers(1, 10)).tolist())
        days, least = day_packing.packed.__wrapped__(sizes, 100)
        assert sorted(itertools.chain(*days)) == list(range(len(sizes)))
        assert max(sum(sizes[group] for group in day) for day in days) <= 100
        assert least == fewest_by_brute_force(sizes, 100) == len(days), sizes
        order = np.argsort(sizes)[::-1]
        beats_first_fit += len(days) < len(day_packing.first_fit(sizes, 100, order))
    assert beats_first_fit


def test_villages_that_fill_twelve_days_exactly_get_at_most_one_more():
    random = np.random.default_rng(0)
    pairs = random.integers(130, 185, (12, 2))
    sizes = tuple(random.permutation([*pairs.ravel(), *(500 - pairs.sum(axis=1))]).tolist())
    days, least = day_packing.packed(sizes, 500)
    assert least == 12 <= len(days) <= 13


def test_large_villages_fill_the_gaps_in_the_fewest_days():
    random = np.random.default_rng(2)
    for _case in range(40):
        people = [*random.integers(30, 90, random.integers(0, 5)), *random.integers(101, 260, 2)]
        days = check_rules(calls_of(scenario_of(people, people_per_day=100)), people, 100)
        assert not fits_by_highs(people, 100, days - 1), people


def test_estimated_people_keep_to_the_rules():
    people = [99.5, 250.25, 0.4, 33.3]
    assert check_rules(calls_of(scenario_of(people, people_per_day=100)), people, 100) == 4


def test_a_large_village_has_its_days_in_a_row():
    calls = calls_of(scenario_of([6000, 1500, 2400], people_per_day=2500))
    assert [call[1:4] for call in calls] == [
        (1, 0, 2500),
        (2, 0, 2500),
        (3, 0, 1000),
        (3, 1, 1500),
        (4, 2, 2400),
    ]


def test_neighbours_come_together_unless_that_costs_a_day():
    def days(people):
        calls = calls_of(scenario_of(people, [(0, 0), (0, 1), (0, 9), (0, 10)], people_per_day=100))
        return [{call.village for call in calls if call.day == day} for day in (1, 2, 3)]

    assert days([50, 30, 45, 35]) == [{0, 1}, {2, 3}, set()]
    assert days([60, 55, 40, 45]) == [{0, 2}, {1, 3}, set()]


def test_three_days_are_nearly_as_compact_as_any():
    random, ratios = np.random.default_rng(3), []
    choices = np.array(list(itertools.product(range(3), repeat=8)))[:, None] == np.c_[:3]
    for _case in range(30):
        sizes, spots = tuple(random.integers(25, 38, 8).tolist()), random.random((8, 2))
        allowed = choices[(choices @ sizes <= 100).all(axis=1) & choices.any(axis=2).all(axis=1)]
        closeness = (((allowed @ spots) ** 2).sum(axis=2) / allowed.sum(axis=2)).sum(axis=1)
        days = with_neighbours_together(day_packing.packed(sizes, 100).days, sizes, spots, 100)
        ratios.append(spread(days, spots) / ((spots**2).sum() - closeness.max()))
    assert min(ratios) > 1 - 1e-9 and np.mean(ratios) < 1.02


def days_of(scenario, plan):
    flows = reliefplan.evaluate(scenario, plan.open, stocks=plan.stocks, register=plan.register)
    return calendar_of(scenario, flows).days, flows.at_home.sum()


def test_the_days_allowed_hold_where_whole_villages_do_not_fill_them():
    # The first three are 4,500 people, which two days of 2,500 hold only if one is split.
    spots = [(0, 0), (0, 1), (0, 2), (0, 12)]
    free = scenario_of([1500, 1500, 1500, 900], spots, max_centres=2)
    assert days_of(free, reliefplan.plan_for_budget(free)) == (3, 0)
    limited = free.with_settings(max_days=2)
    plan = reliefplan.plan_for_budget(limited)
    assert days_of(limited, plan) == (2, 0)
    assert (plan.status, plan.walk_gap) == ("approximate", None)
    assert reliefplan.plan_for_budget(free.with_settings(max_days=3)).status == "proven"
    assert days_of(limited, registering.registered_at(limited, ("v1", "v3"), Control())) == (2, 0)


def test_the_days_allowed_hold_on_random_areas():
    random = np.random.default_rng(4)
    for case in range(8):
        people, spots = random.integers(800, 1900, 9), random.integers(0, 12, (9, 2))
        scenario = scenario_of(people, spots, max_days=2, max_centres=3 if case % 2 else None)
        days, without_centre = days_of(scenario, reliefplan.plan_for_budget(scenario))
        assert days <= 2
        assert case % 2 or not without_centre


def test_those_whom_the_days_leave_out_are_given_a_cure_that_works():
    scenario = scenario_of([1500, 1500, 1500, 900], max_centres=1, max_days=2)
    plan = reliefplan.plan_for_budget(scenario)
    assert days_of(scenario, plan) == (2, 1500)
    (left_out,) = registering.unserved(scenario, plan)
    (change,) = left_out.changes
    assert change.setting == "max_centre_people" and 5000 < change.value <= 7500


def test_a_picked_plan_is_told_that_it_overruns():
    scenario = scenario_of([1500, 1500, 1500], max_days=2)
    assert all_at_the_first(scenario).breaches == [
        "This plan is over “Days to finish within”: 3 days against 2, at V0."
    ]
    assert not all_at_the_first(scenario.with_settings(max_days=3)).breaches
