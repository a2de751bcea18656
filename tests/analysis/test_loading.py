import itertools

import numpy as np
import pytest

from reliefplan import Control
from reliefplan.aims.plans import shown_outcome
from reliefplan.analysis.loading import in_whole_packs, loading_of, scoopable_kg, shared_in_whole
from reliefplan.presentation.text import field_text
from tests.examples import bundled


def outcome_for(**settings):
    scenario = bundled("koul", **{"aim": "sized", "registered": True, "max_centres": 6} | settings)
    return shown_outcome(scenario, None, Control())[0]


def test_no_other_rounding_serves_the_worst_off_centre_better():
    random = np.random.default_rng(0)
    for _case in range(100):
        due = random.lognormal(5, 1.2, 5)
        (loaded,) = in_whole_packs([due], [50], np.full(5, np.inf))
        rivals = 50 * (due // 50 + np.array(list(itertools.product((0, 1), repeat=5))))
        rivals = rivals[rivals.sum(axis=1) <= due.sum()]
        assert not (loaded % 50).any() and (abs(loaded - due) < 50).all()
        assert 0 <= due.sum() - loaded.sum() < 50
        assert (loaded / due).min() == (rivals / due).min(axis=1).max()


def test_rounding_never_overfills_a_centre():
    due = [np.array([90.0, 160.0]), np.array([45.0, 55.0])]
    assert np.array(in_whole_packs(due, [50, 25], np.array([135, np.inf]))).tolist() == [
        [100, 150],
        [25, 75],
    ]


@pytest.mark.parametrize("tonnes", [0.2, 7.3, 60])
def test_food_never_exceeds_the_stock_and_lasts_to_the_last_person(tonnes):
    loading = loading_of(outcome_for(ration_days=30, stock_tonnes=tonnes))
    assert 1000 * tonnes - 150 < loading.kg.sum() <= 1000 * tonnes
    assert (7000 * (loading.truckloads - 1) < loading.kg).all()
    assert (loading.kg <= 7000 * loading.truckloads).all()
    for goods, grams in zip(loading.goods, (400, 60, 50, 25, 15, 5), strict=True):
        assert goods.loaded.sum() <= 1000 * tonnes * grams / 555 + 1e-9
        for centre, people in enumerate(loading.people):
            each = scoopable_kg(loading.for_one_person(goods, centre))
            assert people * each <= goods.loaded[centre] + 1e-9


def test_packs_that_are_too_large_to_share_are_named():
    assert not field_text.warnings(outcome_for(ration_days=30, stock_tonnes=60))
    (said,) = field_text.warnings(outcome_for(ration_days=30, stock_tonnes=0.2))
    assert "leave 6 centres clearly short" in said


def test_kits_are_whole_and_reach_every_household_if_there_are_enough():
    loading = loading_of(outcome_for(kits_per_household=1, kg_per_unit=12))
    assert loading.units.tolist() == np.ceil(loading.people / 5).tolist()
    assert loading.kg.tolist() == (12 * loading.units).tolist()
    few = loading_of(outcome_for(kits_per_household=1, max_total_capacity=101))
    assert few.units.sum() == 101 and not (few.units % 1).any() and few.kg is None


def test_the_share_of_those_with_no_centre_is_named():
    outcome = outcome_for(ration_days=30, stock_tonnes=60, max_centres=2, max_walk_km=5)
    people = outcome.flows.at_home.sum()
    tonnes = 60 * people / 25_802
    assert people > 5000 and loading_of(outcome).kg.sum() <= 1000 * (60 - tonnes) + 1e-6
    assert f"is held back: {tonnes:.1f} t" in field_text.loading_notes(outcome)[-1]


def test_rations_are_rounded_down_to_what_can_be_measured():
    weights = 12, 11.99, 1.2823, 0.1923, 0.0801, 0.0167, 0.00123
    assert list(map(scoopable_kg, weights)) == pytest.approx(
        [12, 11.95, 1.28, 0.19, 0.08, 0.016, 0.0012]
    )
    assert shared_in_whole(10, [2, 49, 49]) == [1, 5, 4]
