import json

import pytest

from reliefplan import Control
from reliefplan.planning.bundled_results import bundled_questions
from reliefplan.planning.remembered import recording
from reliefplan.storage.precomputed_results import precomputed_results, to_json


def leaves(value):
    if isinstance(value, dict):
        value = list(value.values())
    return [leaf for each in value for leaf in leaves(each)] if isinstance(value, list) else [value]


def test_the_results_answer_today_s_questions_and_no_others():
    keys = {question.key for question in bundled_questions(Control())}
    assert keys == set(precomputed_results()), "run python -m reliefplan.precompute"


@pytest.mark.slow
def test_the_results_are_the_solver_s_own_output():
    with recording():
        for question in bundled_questions(Control()):
            stored = precomputed_results()[question.key]
            if isinstance(stored, dict) and stored.get("status") == "approximate":
                continue  # a search that the clock ends need not repeat itself
            afresh = json.loads(to_json(question.answer(Control())))
            expected = [
                pytest.approx(leaf, rel=1e-6, abs=1e-6) if isinstance(leaf, float) else leaf
                for leaf in leaves(stored)
            ]
            assert leaves(afresh) == expected, question.key
