import numpy as np
import pytest

from benchmarks.convex_programme import convex_programme
from reliefplan.behaviour import convex_objective, place_people
from reliefplan.model import Area, Assumptions, Problem, Site, Village
from reliefplan.storage.bundled import bundled_area
from reliefplan.walks import walks_of
from tests.areas import KINDS, random_problem

MBAYENE = Problem(bundled_area("mbayene"), Assumptions())


def some_sites(problem, seed):
    return np.flatnonzero(np.random.default_rng(seed).random(len(problem.cost)) < 0.6)


def tiny(people, capacity, km, **assumptions):
    villages = [Village(str(k), "", each) for k, each in enumerate(people)]
    sites = [Site(str(j), "", capacity=each) for j, each in enumerate(capacity)]
    return Problem(Area("tiny", villages, sites, np.array(km)), Assumptions(**assumptions))


@pytest.mark.parametrize("kind", KINDS)
def test_nobody_can_do_better_and_everyone_is_accounted_for(kind):
    for seed in range(120):
        problem = random_problem(seed, kind, villages=12 + seed % 30, sites=4 + seed % 9)
        flows = place_people(problem, some_sites(problem, seed))
        assert flows.regret_km < 1e-9 * problem.assumptions.reach_km
        accounted = flows.sum_by_village(flows.people) + flows.at_home
        assert accounted == pytest.approx(problem.people, rel=1e-11)


@pytest.mark.filterwarnings("ignore:Solution may be inaccurate")
@pytest.mark.parametrize("kind", KINDS)
def test_the_convex_function_agrees_with_cvxpy(kind):
    for seed in range(8):
        problem = random_problem(seed, kind)
        sites = some_sites(problem, seed)
        programme, unit = convex_programme(problem, sites)
        programme.solve("CLARABEL", tol_gap_abs=1e-11, tol_gap_rel=1e-11, tol_feas=1e-11)
        ours = convex_objective(place_people(problem, sites))
        assert ours == pytest.approx(programme.value * unit, rel=1e-6, abs=1e-9 * unit)


def test_a_crowd_thins_until_the_walk_is_only_just_worth_it():
    flows = place_people(tiny([1000], [100], [[5]], reach_km=20), [0])
    assert flows.share[0] == pytest.approx(5 / 20)
    assert flows.at_home[0] == pytest.approx(600)


def test_people_who_are_indifferent_go():
    assert place_people(tiny([50], [100], [[20]], reach_km=20), [0]).uncovered == 0


def test_people_who_are_indifferent_make_room_for_those_at_home():
    # The first village is as well off at either centre; the second can only just reach one.
    problem = tiny([100, 100], [100, 100], [[4, 4], [20, np.inf]], reach_km=20)
    assert place_people(problem, [0, 1]).uncovered == 0


def test_with_no_centre_everyone_stays_home():
    flows = place_people(MBAYENE, [])
    assert flows.uncovered == MBAYENE.total_need == flows.at_home.sum()


def test_a_small_centre_can_make_things_worse():
    assert place_people(MBAYENE, [0, 1, 2, 7]).uncovered == 7
    assert place_people(MBAYENE, [0, 1, 2, 3, 7]).uncovered == pytest.approx(146.887, abs=1e-3)


def test_over_all_additions_to_mbayene_only_unused_supply_is_monotone():
    plans = [place_people(MBAYENE, np.flatnonzero(n >> np.arange(11) & 1)) for n in range(2048)]
    additions = [
        (plans[n], plans[n | 1 << site])
        for n in range(1, 2048)
        for site in range(11)
        if not n >> site & 1
    ]
    assert len(additions) == 11_253
    assert sum(after.uncovered > before.uncovered + 1e-6 for before, after in additions) == 314
    assert all(after.unused >= before.unused - 1e-6 for before, after in additions)


def test_the_nearest_centre_draws_all_then_half_then_nobody():
    problem = tiny([10, 20, 40, 80], [999], [[6], [6.01], [15], [15.01]], behaviour="nearest")
    assert place_people(problem, [0]).at_home.tolist() == [0, 10, 20, 80]


def test_of_two_nearest_centres_the_first_listed_wins_even_if_it_is_empty():
    flows = place_people(tiny([10], [0, 99], [[3, 3]], behaviour="nearest"), [0, 1])
    assert flows.site.tolist() == [0]
    assert flows.uncovered == 10


@pytest.mark.parametrize("kind", KINDS)
def test_the_nearest_centre_model_matches_its_definition(kind):
    for seed in range(10):
        problem = random_problem(seed, kind, behaviour="nearest")
        sites = np.union1d(some_sites(problem, seed), [0])
        km = walks_of(problem).to_sites(sites)
        turnout = np.select([km.min(axis=1) <= 6, km.min(axis=1) <= 15], [1, 0.5])
        arrivals = np.bincount(km.argmin(axis=1), turnout * problem.people, len(sites))
        assert place_people(problem, sites).arrivals[sites] == pytest.approx(arrivals)
