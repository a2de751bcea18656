import math

import pytest

import reliefplan
from tests.examples import bundled, three_villages


def test_fairness_matches_a_calculation_by_hand():
    measures = reliefplan.measure(reliefplan.evaluate(three_villages(), ["depot"]))
    from_far = 160 / 0.75 - 160
    assert measures.need_met == pytest.approx(160 / 360)
    assert measures.people_at_home == pytest.approx(200 - from_far)
    assert measures.people_under_half_ration == pytest.approx(200 - from_far)
    assert measures.village_share == pytest.approx([0.75, 0.75, 0.75 * from_far / 200])
    assert measures.worst_served == ("f", "h", "n")
    assert measures.worst_share == pytest.approx(0.2)
    assert measures.mean_walk_km == pytest.approx((60 * 5 + from_far * 15) / (160 + from_far))
    assert measures.longest_walk_km == 15
    assert measures.people_walking_far == pytest.approx(from_far)


def test_those_who_walk_for_under_half_a_ration_are_counted():
    # All 200 from Far share the outpost's 80 rations; the others are out of reach.
    measures = reliefplan.measure(reliefplan.evaluate(three_villages(), ["outpost"]))
    assert measures.people_at_home == 160
    assert measures.people_under_half_ration == 360
    assert math.isnan(measures.village_walk_km[0])


@pytest.mark.parametrize(("far_km", "people"), [(4.9, 60 + 160 / 3), (5, 160 / 3), (15, 0)])
def test_the_long_walk_is_adjustable_and_excludes_its_bound(far_km, people):
    flows = reliefplan.evaluate(three_villages(), ["depot"])
    assert reliefplan.measure(flows, far_km=far_km).people_walking_far == pytest.approx(people)


def test_a_difference_names_centres_and_villages():
    depot, outpost = (reliefplan.evaluate(three_villages(), [s]) for s in ("depot", "outpost"))
    change = reliefplan.difference(depot, outpost)
    assert (change.added, change.dropped) == (("outpost",), ("depot",))
    assert (change.better_off, change.worse_off) == (("f",), ("h", "n"))


def test_the_nearest_centre_plan_of_koul_wastes_1094_units():
    koul = bundled("koul", budget=500_000)
    nearest = reliefplan.plan_for_budget(koul.with_settings(behaviour="nearest"))
    uncovered = reliefplan.evaluate(koul, nearest.open).uncovered
    place = reliefplan.standing(reliefplan.solve(koul), 500_000, uncovered)
    assert round(place.extra_need_met) == 1094
    assert place.same_result.uncovered <= uncovered
    assert place.saving == 500_000 - place.same_result.cost


def test_a_plan_of_the_front_cannot_be_bettered():
    front = reliefplan.solve(bundled("mbayene"))
    for plan in front:
        place = reliefplan.standing(front, plan.cost, plan.uncovered)
        assert (place.extra_need_met, place.saving, place.same_money) == (0, 0, plan)
