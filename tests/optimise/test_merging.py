import numpy as np
import pytest

from reliefplan.optimise import merged
from tests.optimise.brute_force import assert_claims_hold, assert_plans_are_real, solve, varied_case


@pytest.mark.parametrize("seed", range(6))
def test_merged_fronts_have_the_best_plans_and_bounds_of_both(seed):
    problem, limits = varied_case(seed, "ordinary", villages=18, sites=15)
    exact = solve(problem, limits)
    parts = [solve(problem, limits, method=m, max_evaluations=150) for m in ("search", "auto")]
    both = merged(*parts)
    found = np.min([part.found.within(exact.costs) for part in parts], axis=0)
    bound = np.max([part.bound.within(exact.costs) for part in parts], axis=0)
    assert both.found.within(exact.costs) == pytest.approx(found, abs=2e-6)
    assert both.bound.within(exact.costs) == pytest.approx(bound, abs=2e-6)
    assert_claims_hold(both, exact)
    assert_plans_are_real(both, problem, limits, most=3)
    assert merged(exact, both) is exact
