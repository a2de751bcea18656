import numpy as np

import reliefplan
from benchmarks.synthetic import synthetic_area
from reliefplan import Area, Scenario, Site, Village
from reliefplan.optimise import find_front
from reliefplan.optimise.control import Control
from reliefplan.presentation.charts.front_chart import front_chart
from reliefplan.presentation.charts.walk_chart import walk_chart


def test_a_number_of_centres_that_cuts_an_island_off_is_not_drawn_as_a_short_walk():
    villages = [Village("a", "", 900), Village("b", "", 100)]
    area = Area("Islands", villages, [Site("s", ""), Site("t", "")], [[1, None], [None, 9]])
    curve = reliefplan.walk_curve(Scenario(area))
    assert curve.people_cut_off.tolist() == [100, 0]
    mean, longest = walk_chart(curve, None, 300).data
    assert (mean.y, longest.y) == ((None, 1.8), (None, 9))


def test_the_line_of_the_bound_stays_under_what_money_could_buy_between_distant_plans():
    scenario = Scenario(synthetic_area(260)).with_settings(max_evaluations=30, unit_cost=20)
    need = scenario.problem.total_need
    given = scenario.problem, scenario.limits, scenario.solving
    front = find_front(*given, Control(), budget=19 * need)
    line = front_chart(scenario, front, None, knee=False).data[0]
    budgets = np.linspace(line.x[0], line.x[-1], 999)
    least = np.maximum(need - budgets / 20, 0)
    assert np.abs(np.interp(budgets, line.x, line.y) - least).max() < 0.004 * need
