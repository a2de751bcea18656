import numpy as np
import pytest

from reliefplan.behaviour import convex_objective, frank_wolfe_trace, place_people
from reliefplan.behaviour.frank_wolfe import MOST_STEPS
from reliefplan.model import Assumptions, Problem, Solving
from reliefplan.storage.bundled import bundled_area
from tests.areas import KINDS, random_problem

MBAYENE = Problem(bundled_area("mbayene"), Assumptions())


def sites_of(number):
    """The thesis numbers a plan by its bit pattern, with village 1 the highest bit."""
    return np.flatnonzero(number >> np.arange(10, -1, -1) & 1)


@pytest.mark.parametrize(
    ("plan", "printed"),
    [
        (280, [(208, 0.45871), (2050, 0.59793)]),
        (265, [(229, 0.03952), (2291, 0.04892)]),
        (1728, [(339, 0.0202), (2093, 0.02212)]),
        (1544, [(10, 3.492548), (22, 0.800683)]),
        (1234, [(256, 6.123063), (1426, 6.561148)]),
        (1732, [(288, 4.492567), (2957, 4.963439)]),
        (2047, [(11, 2.510544), (23, 0.6241769)]),
    ],
)
def test_the_thesis_table_of_stopping_rules(plan, printed):
    after_100 = frank_wolfe_trace(MBAYENE, sites_of(plan)).uncovered[99]
    for tolerance, (steps, difference) in zip((1, 0.1), printed, strict=True):
        trace = frank_wolfe_trace(MBAYENE, sites_of(plan), Solving(flow_tolerance=tolerance))
        assert len(trace.uncovered) == steps
        assert abs(trace.uncovered[-1] - after_100) == pytest.approx(difference, abs=1e-5)
        assert trace.largest_change[-1] < tolerance <= trace.largest_change[:-1].min()


def test_the_mean_best_gap_on_mbayene():
    traces = [frank_wolfe_trace(MBAYENE, sites_of(n), Solving(steps=200)) for n in range(1, 2047)]
    for step, percent in (100, 0.1317), (200, 0.0355):
        gaps = [t.upper_bound[step - 1] / t.lower_bound[step - 1] - 1 for t in traces]
        assert 100 * np.mean(gaps) == pytest.approx(percent, abs=5e-5)


def test_the_gap_rule_stops_at_the_first_step_that_meets_it():
    trace = frank_wolfe_trace(MBAYENE, sites_of(1234), Solving(gap_tolerance=1e-4))
    meets = trace.upper_bound - trace.lower_bound <= 1e-4 * trace.lower_bound
    assert np.flatnonzero(meets).tolist() == [len(meets) - 1]


def test_a_rule_that_never_holds_ends_at_the_cap():
    # With every site open the optimum is 0, so no relative gap ever closes.
    trace = frank_wolfe_trace(MBAYENE, sites_of(2047), Solving(gap_tolerance=1e-9))
    assert len(trace.objective) == MOST_STEPS


@pytest.mark.parametrize("kind", KINDS)
def test_the_bounds_enclose_the_exact_optimum_and_the_trace_ends_at_the_flows(kind):
    solving = Solving(solver="frank-wolfe", steps=60)
    for seed in range(6):
        problem = random_problem(seed, kind)
        sites = np.arange(len(problem.cost))[: seed + seed // 3]
        trace, flows = (each(problem, sites, solving) for each in (frank_wolfe_trace, place_people))
        optimum = convex_objective(place_people(problem, sites))
        slack = 1e-9 * problem.people.sum()
        assert trace.lower_bound[-1] - slack <= optimum <= trace.upper_bound[-1] + slack
        assert trace.objective[-1] == pytest.approx(convex_objective(flows), abs=slack)
        assert trace.uncovered[-1] == pytest.approx(flows.uncovered, abs=1e-6)
