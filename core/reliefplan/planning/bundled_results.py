"""What is worked out ahead for the bundled areas, so that their pages need no compiler."""

from collections.abc import Iterator
from typing import Any

from reliefplan.analysis.comparison import under_both
from reliefplan.analysis.evaluation import choose, flows_of
from reliefplan.analysis.measures import measure
from reliefplan.analysis.population_change import DRIFTS
from reliefplan.analysis.sensitivity import THESIS_VALUES, varied
from reliefplan.analysis.stress import USUAL_DRAWS, USUAL_ERROR
from reliefplan.language import LANGUAGES, speaking
from reliefplan.model import Scenario
from reliefplan.optimise.control import Control
from reliefplan.planning import questions
from reliefplan.planning.fronts import whole_front
from reliefplan.planning.remembered import Question, recording
from reliefplan.planning.round_budgets import starting_budget
from reliefplan.storage.bundled import TITLES, bundled_area
from reliefplan.storage.cache_keys import front_key

FIRST_AREA = "koul"


def as_it_opens(area: str) -> Scenario:
    """Return a bundled area as an exercise, with the thesis's price and a budget to start from."""
    scenario = Scenario(bundled_area(area), price_given=True)
    return scenario.with_settings(budget=starting_budget(scenario))


def bundled_fronts(area: str) -> dict[str, Scenario]:
    """Return the scenarios whose fronts come with an area, by the start of their file's name."""
    usual = Scenario(bundled_area(area))
    scenarios = {f"{area}-{each.assumptions.behaviour}": each for each in under_both(usual)}
    for experiment, values in THESIS_VALUES.items() if area == FIRST_AREA else ():
        for value in values:
            if front_key(each := varied(usual, experiment, value)) != front_key(usual):
                scenarios[f"{area}-{experiment}={value:g}"] = each
    return scenarios


def bundled_questions(control: Control) -> Iterator[Question[Any]]:
    """Yield what each area's first screen asks, and what all pages ask of the first area."""
    for area in TITLES:
        scenario = as_it_opens(area)
        best = choose(scenario, whole_front(scenario, control))
        yield questions.balanced(scenario, best)
        flows = flows_of(scenario, best)
        if round(measure(flows).people_with_nothing):  # a registered plan may then be offered
            as_many = {"aim": "sized", "registered": True, "max_centres": len(best.open)}
            yield questions.registered(scenario.with_settings(**as_many))
        if area == FIRST_AREA:
            fronts = [whole_front(each, control) for each in under_both(scenario)]
            yield questions.compared_plans(scenario, *fronts)
            yield questions.gain_curve(scenario, *fronts)
            for drift in DRIFTS:
                yield questions.stress(scenario, flows, USUAL_ERROR, USUAL_DRAWS, 0, drift)
            yield questions.trace(scenario, flows)
    for language in LANGUAGES:
        with speaking(language):
            yield questions.stopping_rules()
            yield questions.thesis_figures()


def work_out_results(control: Control) -> dict[str, Any]:
    with recording() as results:
        for question in bundled_questions(control):
            question.answer(control)
    return results
