import pytest

from reliefplan.model import Assumptions, InputError, Limits, NoPlanError, Problem
from reliefplan.model.limits import allowed_sites, check_limits
from reliefplan.optimise import capacity_bound
from reliefplan.storage.bundled import bundled_area
from tests.optimise.brute_force import solve

MBAYENE = Problem(bundled_area("mbayene"), Assumptions())


@pytest.mark.parametrize(
    ("limit", "name"),
    [
        ({"max_centre_capacity": 400}, "Largest centre"),
        ({"max_centres": 1}, "Most centres"),
        ({"max_total_capacity": 500}, "Stock on hand"),
    ],
)
def test_a_clash_names_both_limits(limit, name):
    with pytest.raises(InputError, match=f"“Must open”.*“{name}”"):
        check_limits(MBAYENE, Limits(must_open=("3", "10"), **limit))


@pytest.mark.parametrize(
    ("limits", "message"),
    [
        (Limits(max_centre_capacity=100), "“Largest centre” is 100.*holds 324"),
        (Limits(max_total_capacity=400, exclude=("3", "9")), "“Stock on hand” is 400.*holds 438"),
        (Limits(max_centres=0), "“Most centres” is 0"),
        (Limits(exclude=tuple(MBAYENE.area.site_index)), "“Exclude” names every site"),
    ],
)
def test_when_nothing_fits_the_message_says_what_would(limits, message):
    with pytest.raises(NoPlanError, match=message):
        solve(MBAYENE, limits)


def test_a_site_at_the_limit_is_allowed_unless_it_is_excluded():
    allowed = allowed_sites(MBAYENE, Limits(max_centre_capacity=438, exclude=("3", "9")))
    assert allowed.nonzero()[0].tolist() == [9]


def test_the_cap_on_uncovered_need_is_left_to_the_caller():
    assert len(solve(MBAYENE, Limits(max_uncovered=0))) == 69


def test_the_capacity_bound_counts_budget_stock_and_centres():
    need, largest = MBAYENE.total_need, MBAYENE.capacity.max()
    assert capacity_bound(MBAYENE, Limits(), 20_000) == need - 1000
    assert capacity_bound(MBAYENE, Limits(max_total_capacity=600), 20_000) == need - 600
    assert capacity_bound(MBAYENE, Limits(max_centres=1), 1e9) == need - largest
    assert capacity_bound(MBAYENE, Limits(), 1e9) == 0
    assert capacity_bound(MBAYENE, Limits(max_centres=0), 1e9) == need


def test_stock_that_no_plan_can_use_up_exactly_does_not_hold_up_a_proof():
    problem = Problem(bundled_area("thienaba"), Assumptions())
    front = solve(problem, Limits(max_total_capacity=20_000), max_evaluations=2_000_000)
    assert front.status == "proven"
    assert front.uncovered[-1] == problem.total_need - 19_998  # capacities are multiples of 3
