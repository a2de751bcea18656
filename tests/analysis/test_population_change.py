from dataclasses import replace
from itertools import islice

import numpy as np
import pytest
from scipy.stats import spearmanr

import reliefplan
from reliefplan import Area, PinnedPlan, Scenario, Site, Village
from reliefplan.analysis.own_change import own_change
from reliefplan.analysis.population_change import districts_of, ratios
from reliefplan.model.area import DistrictColumn
from reliefplan.model.earlier_round import EarlierRound
from tests.ui.visiting import start, text, view

VILLAGES = [
    Village(name, name, people) for name, people in zip("abc", (100, 200, 400), strict=True)
]
AREA = Area(
    "Three",
    VILLAGES,
    [Site("s", ""), Site("t", "")],
    [[1, 9], [1, 9], [9, 1]],
    districts=[DistrictColumn("district", ("North", "North", "South"))],
)


def draws(count, seed=0):
    return np.array(list(islice(ratios(AREA, "displacement", 0, seed), count)))


def test_draws_have_the_measured_percentiles_and_move_together_within_a_district():
    drawn = draws(6000)
    found = np.percentile(drawn, [5, 10, 25, 50, 75, 90, 95])
    assert found == pytest.approx([0.65, 0.78, 0.96, 1, 1.06, 1.27, 1.60], abs=0.03)
    together = spearmanr(drawn).statistic
    # A Gaussian copula's correlation of 0.3 is this much between ranks.
    assert together[0, 1] == pytest.approx(6 / np.pi * np.arcsin(0.3 / 2), abs=0.04)
    assert abs(together[0, 2]) < 0.04


def test_a_level_that_groups_nothing_is_passed_over():
    alone = DistrictColumn("place", ("1", "2", "3"))
    assert districts_of(replace(AREA, districts=[*AREA.districts, alone])).tolist() == [0, 0, 1]
    assert districts_of(replace(AREA, districts=[alone])).tolist() == [0, 0, 0]


@pytest.mark.parametrize("share", [1, 0.5])
def test_the_reserve_is_what_nine_draws_in_ten_lack_at_the_planned_share(share):
    scenario = Scenario(AREA).with_settings(
        aim="sized", registered=True, max_total_capacity=700 * share
    )
    stress = reliefplan.stress(scenario, ["s", "t"], draws=50, seed=3, drift="displacement")
    people = draws(50, seed=3) * [100, 200, 400]
    lacking = share * np.maximum([people[:, :2].sum(1) - 300, people[:, 2] - 400], 0)
    assert stress.reserve == pytest.approx(np.sort(lacking.sum(0))[44])
    assert stress.shortage["t"] == pytest.approx(np.sort(lacking[1])[44])
    assert stress.runs_out["s"] == (lacking[0] > 3 * share).mean()
    assert list(stress.runs_out.values()) == sorted(stress.runs_out.values(), reverse=True)


def test_an_area_s_own_change_is_tried_on_the_earlier_round_s_plan():
    then = Scenario(AREA).with_settings(aim="sized", registered=True, max_total_capacity=350)
    flows = reliefplan.evaluate(then, ["s", "t"])
    plan = PinnedPlan("", flows.open, (150, 200), flows.register)
    # Village a has grown under another id, b is gone, c has shrunk, and d is new.
    villages = [Village("A", "a", 500), Village("c", "c", 100), Village("d", "d", 70)]
    earlier = EarlierRound(then, plan, {"a": "A", "c": "c"}, {"s": "s", "t": "t"})
    now = replace(then, area=replace(AREA, villages=villages), earlier=earlier)
    change = own_change(now)
    assert (change.recount.shortfall, change.people_in_new_places) == (0.5 * 500 - 150, 70)
    shown = text(view(start(now), "sensitivity", "stress").main)
    assert "needed 100 units more" in shown and "run out at s. New places, with 70 people" in shown
    assert "A reserve of" in shown
