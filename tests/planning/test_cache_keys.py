"""No cached answer may be served for settings that would give another."""

import inspect
from dataclasses import replace

import pytest

import reliefplan
from reliefplan import Control, ReliefplanError, memory
from reliefplan.aims import aim_of
from reliefplan.model.scenario import SETTINGS
from reliefplan.optimise import find_front
from reliefplan.planning import fronts, questions
from reliefplan.planning.remembered import Question
from reliefplan.storage.cache_keys import budget_key, front_key
from reliefplan.storage.precomputed_results import to_json
from tests.examples import bundled
from tests.settings import change_of

MBAYENE = bundled("mbayene", budget=52_000)
FRONT = reliefplan.solve(MBAYENE)
CROWDED = reliefplan.plan_for_budget(
    MBAYENE.with_settings(aim="sized", registered=True, max_centres=2, max_centre_people=1000)
)


def flows(scenario):
    return reliefplan.evaluate(scenario.with_defaults("aim"), ["2", "3", "8"])


def front(key):
    def ask(s):
        return Question(key(s), None, lambda c: list(find_front(s.problem, s.limits, s.solving, c)))

    return ask


ASK = {
    "front": front(front_key),
    "front at a budget": front(budget_key),
    "balanced": lambda s: questions.balanced(s, FRONT.for_budget(30_000)),
    "sized": questions.sized,
    "registered": questions.registered,
    "registered_at": lambda s: questions.registered_at(s, ("2", "8")),
    "unserved": lambda s: questions.unserved(s, CROWDED),
    "without_usual_walk": lambda s: questions.without_usual_walk(s, CROWDED),
    "walk_curve": questions.walk_curve,
    "compared_plans": lambda s: questions.compared_plans(s, FRONT, FRONT),
    "gain_curve": lambda s: questions.gain_curve(s, FRONT, FRONT),
    "stress": lambda s: questions.stress(s, flows(s), 0.2, 3, 0),
    "trace": lambda s: questions.trace(s, flows(s)),
}
ABOUT_NO_SCENARIO = {"stopping_rules", "thesis_figures"}


def afresh(question):
    memory.forget_all()
    return answered(question)


def answered(question):
    try:
        return to_json(question.work(Control()))
    except ReliefplanError as error:
        return str(error)


def test_every_kind_of_cached_answer_is_listed_here():
    asked = {
        name
        for name, function in inspect.getmembers(questions, inspect.isfunction)
        if function.__module__ == questions.__name__ and not name.startswith("_")
    }
    assert asked - ASK.keys() == ABOUT_NO_SCENARIO


@pytest.mark.slow
@pytest.mark.parametrize("kind", ASK)
def test_a_setting_changes_the_key_or_else_leaves_the_answer_alone(kind):
    usual = ASK[kind](MBAYENE)
    expected = afresh(usual)
    for name in SETTINGS:
        other = ASK[kind](MBAYENE.with_settings(**change_of(name)))
        assert other.key != usual.key or afresh(other) == expected, name


@pytest.mark.slow
def test_sites_remembered_from_one_sized_plan_do_not_change_the_next():
    for name in SETTINGS:
        afresh(questions.sized(MBAYENE))
        other = questions.sized(MBAYENE.with_settings(**change_of(name)))
        assert answered(other) == afresh(other), name


def test_renaming_keeps_the_front_and_the_plans():
    area = MBAYENE.area
    villages = [replace(village, name=f"New {village.id}") for village in area.villages]
    renamed = replace(MBAYENE, area=replace(area, name="Mine", credit="", villages=villages))
    assert renamed.area != area
    assert fronts.stored_front(renamed) is fronts.stored_front(MBAYENE) is not None
    assert all(ask(renamed).key == ask(MBAYENE).key for ask in ASK.values())


def test_the_memory_drops_what_was_used_longest_ago():
    memory.forget_all()
    for key in range(5000):
        memory.remember(key, "answer")
        assert memory.recall(0) == "answer"
    assert memory.recall(1) is None


def test_each_aim_has_a_definition_and_none_passes_for_another(monkeypatch):
    choices = SETTINGS["aim"].kind.labels
    for aim, label in choices.items():
        assert aim_of(MBAYENE.with_settings(aim=aim)).name == label
    monkeypatch.setitem(choices, "fourth", "Fourth")
    with pytest.raises(LookupError, match="no definition"):
        reliefplan.plan_for_budget(MBAYENE.with_settings(aim="fourth"))
