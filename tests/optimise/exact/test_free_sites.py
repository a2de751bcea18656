from dataclasses import replace

import numpy as np
import pytest

from reliefplan.model import Area, Limits, Problem, Solving
from reliefplan.optimise.control import Control
from reliefplan.optimise.one_budget.cautious import cautious_plan
from tests.areas import random_problem
from tests.optimise.brute_force import every_plan, solve


@pytest.mark.parametrize("seed", range(20))
def test_the_cautious_plan_for_a_budget_of_nothing_agrees_with_brute_force(seed):
    problem = random_problem(seed, sites=7)
    area = problem.area
    free = Area("Free", area.villages, [replace(s, cost=0) for s in area.sites], area.distances_km)
    models = [
        Problem(free, replace(problem.assumptions, behaviour=behaviour))
        for behaviour in ("equilibrium", "nearest")
    ]
    left = np.array([[flows.uncovered for flows in every_plan(model)] for model in models])
    regrets = (left - left.min(axis=1, keepdims=True)).max(axis=0)
    bests = [solve(model).for_budget(0) for model in models]
    ids, status = cautious_plan(models[0], Limits(), 0, *bests, Solving(), Control())
    chosen = [flows.open for flows in every_plan(models[0])].index(ids)
    assert (regrets[chosen], status) == (pytest.approx(regrets.min(), abs=2e-6), "proven")
