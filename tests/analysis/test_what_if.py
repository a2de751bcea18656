import numpy as np
import pytest

import reliefplan
from reliefplan.analysis import thesis
from reliefplan.planning.fronts import whole_front
from tests.examples import bundled, three_villages


@pytest.mark.parametrize(
    ("experiment", "reaches"),
    [
        ("travel_weight", [1400 / 10, 1400 / 58, 1400 / 200]),
        ("shortage_price", [100 / 58, 1400 / 58, 3000 / 58]),
        ("capacity_factor", [1400 / 58] * 4),
        ("need", [700 / 58, 1400 / 58, 2800 / 58]),
    ],
)
def test_the_presets_set_the_reach_as_the_thesis_does(experiment, reaches):
    result = reliefplan.sensitivity(bundled("mbayene", budget=52_000), experiment)
    assert [v.scenario.assumptions.reach_km for v in result.variants] == pytest.approx(reaches)
    assert result.variants[1].plan.open == ("2", "3", "8")
    assert set(result.always_open) == set.intersection(*(set(v.plan.open) for v in result.variants))


def test_a_value_that_allows_no_plan_does_not_hide_the_others():
    scenario = bundled("mbayene", budget=52_000, max_centre_capacity=400, must_open="3")
    result = reliefplan.sensitivity(scenario, "capacity_factor")
    assert [variant.plan is not None for variant in result.variants] == [True, True, False, False]
    assert "3" in result.always_open


def test_village_4_makes_mbayene_worse():
    stress = reliefplan.stress(bundled("mbayene"), ["1", "2", "3", "4", "8"], draws=0)
    assert stress.as_planned == pytest.approx(146.887, abs=1e-3)
    assert stress.harmful == ("4",)
    assert stress.without["4"] == pytest.approx(7)


def test_capacity_stays_as_planned_when_populations_change():
    # This centre is overrun in every draw, so it hands out exactly its planned 324 units.
    mbayene = bundled("mbayene")
    stress = reliefplan.stress(mbayene, ["3"], error=0.2, draws=20, seed=5)
    factors = np.random.default_rng(5).uniform(0.8, 1.2, (20, 11))
    assert stress.draws == pytest.approx(factors @ mbayene.problem.people - 324)
    assert stress.without == {"3": 2386}


def test_without_error_every_draw_is_as_planned():
    stress = reliefplan.stress(three_villages(), ["depot", "outpost"], error=0, draws=3)
    assert stress.draws == pytest.approx([stress.as_planned] * 3)


def test_exactly_the_known_figures_of_the_thesis_do_not_reproduce():
    mbayene = bundled("mbayene")
    figures = thesis.headline_figures(mbayene, whole_front, reliefplan.Control())
    figures += thesis.stopping_figures(mbayene)
    differing = {f.printed: round(f.ours, f.decimals) for f in figures if not f.reproduced}
    assert differing == {
        103: 256,
        21.14: 24.14,
        58: 62,
        79: 75,
        81: 75,
        0.1325: 0.1317,
        0.0356: 0.0355,
    }
