import numpy as np

from reliefplan.model import Staircase

STEPS = Staircase(np.array([0, 0.1 + 0.2, 5]), np.array([9.0, 7, 4]))


def test_a_cost_that_differs_only_by_rounding_is_the_same_cost():
    assert STEPS.within([0, 0.29, 0.3, 99]).tolist() == [9, 9, 7, 4]
    assert STEPS.cheaper_than([0.3, 0.3 + 1e-15, 0.31, np.inf]).tolist() == [9, 9, 7, 4]


def test_nothing_lies_below_the_first_step():
    assert (STEPS.within(-1), STEPS.cheaper_than(0), STEPS.step_within(-1)) == (np.inf, np.inf, -1)
    assert Staircase(np.empty(0), np.empty(0)).within([1, 2]).tolist() == [np.inf, np.inf]


def test_tidying_keeps_only_the_steps_that_fall():
    tidy = Staircase.tidied(np.array([1.0, 1, 2, 3]), np.array([8.0, 6, 7, 5]))
    assert (tidy.costs.tolist(), tidy.uncovered.tolist()) == ([1, 3], [6, 5])
