"""When no sized plan fits, the message says what would, and that does work."""

import re

import numpy as np
import pytest

from reliefplan.model import (
    Area,
    Assumptions,
    InputError,
    Limits,
    NoPlanError,
    Problem,
    Site,
    Village,
)
from tests.areas import random_problem
from tests.optimise.sizing.brute_force import sets_within, solve, walks


def on_a_road(**assumptions):
    """Four villages along a road, with a site in each but the last."""
    km = np.array([0, 12, 30, 34.001])
    villages = [Village(name[0], name, 100) for name in ("Ana", "Bel", "Cor", "Dar")]
    sites = [Site.in_village(village) for village in villages[:3]]
    return Problem(Area("", villages, sites, abs(km[:, None] - km[:3])), Assumptions(**assumptions))


@pytest.mark.parametrize(
    ("limits", "message"),
    [
        (Limits(max_walk_km=3), "no site is that close to Dar. A limit of 4.01 km would work"),
        (Limits(max_walk_km=3, max_centres=2), "to Dar. With 2 centres, a limit of 12 km would"),
        (Limits(max_walk_km=5, exclude=("A",)), "close to Ana. A limit of 12 km"),
        (
            Limits(max_walk_km=15, max_centres=1),
            "Raise it to 2. With 1 centre, a limit of 22.01 km would work. "
            "The walk would then be over 15 km from Dar and Cor.",
        ),
        (Limits(max_centres=0), "Allow at least one centre"),
        (Limits(exclude=("A", "B", "C")), "names every site"),
        (Limits(max_total_capacity=0), "“Stock on hand” is 0, which leaves nothing to send"),
        (Limits(max_centre_capacity=0.5), "“Largest centre” is 0.5"),
        (Limits(max_uncovered=50), "Raise that to 200, or the budget to 7,000."),
        (Limits(max_uncovered=50, max_total_capacity=90), "310, or allow more centres or more"),
    ],
)
def test_limits_that_leave_no_plan(limits, message):
    with pytest.raises(NoPlanError, match=re.escape(message)):
        solve(on_a_road(), limits, 4_000)


@pytest.mark.parametrize(
    ("limits", "fixed_cost", "least", "message"),
    [
        (Limits(), 0, 20, "buys no stock. Raise it to 20 or more"),
        (Limits(), 500, 1_520, "the 3 centres that keep walks within 10 km costs 1,500"),
        (Limits(max_centres=3), 500, 520, "cost 500 to open. Raise it to 520 or more"),
        (Limits(max_walk_km=15), 500, 1_020, "Raise it to 1,020 or more"),
        (Limits(max_centres=3, must_open=("A", "B")), 500, 1_020, "Raise it to 1,020 or more"),
    ],
)
def test_a_budget_that_leaves_nothing_for_stock(limits, fixed_cost, least, message):
    problem = on_a_road(fixed_cost=fixed_cost)
    for budget in 0, least - 1:
        with pytest.raises(NoPlanError, match=message):
            solve(problem, limits, budget)
    assert sum(solve(problem, limits, least).stocks) >= 1


@pytest.mark.parametrize(
    "limits", [Limits(must_open=("A", "B"), max_centres=1), Limits(exclude="Z")]
)
def test_limits_that_clash(limits):
    with pytest.raises(InputError, match=r"Raise it to 2|Z"):
        solve(on_a_road(), limits)


@pytest.mark.parametrize(
    ("kind", "message"),
    [
        ("nobody at all", "no village has any people"),
        ("no route at all", "nobody lives within walking reach"),
        ("no capacity at all", "every site has a capacity of 0"),
    ],
)
def test_areas_in_which_nobody_can_be_served(kind, message):
    with pytest.raises(NoPlanError, match=message):
        solve(random_problem(0, kind), Limits())


def test_a_village_without_a_route_is_named():
    villages = [Village("A", "Ana", 5), Village("B", "{Bel}", 5)]
    problem = Problem(Area("", villages, [Site("S", "")], [[1], [np.inf]]), Assumptions())
    with pytest.raises(NoPlanError, match=re.escape("no route leads to a site from {Bel}")):
        solve(problem, Limits(max_walk_km=50))


def test_the_limit_on_walks_that_is_offered_is_the_least_that_works():
    for seed in range(10):
        problem, count = random_problem(seed, reach_km=6), 1 + seed % 3
        sets = sets_within(problem, Limits(max_centres=count))
        least = min(walks(problem, sites).max() for sites in sets)
        with pytest.raises(NoPlanError) as raised:
            solve(problem, Limits(max_centres=count, max_walk_km=0.9 * least))
        offered = float(re.search(r"a limit of ([\d.]+) km", str(raised.value))[1])
        assert least <= offered < least + 0.01
        assert solve(problem, Limits(max_centres=count, max_walk_km=offered)).status == "proven"
