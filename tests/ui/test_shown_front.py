import pytest

from reliefplan.language import percent
from reliefplan.planning import fronts
from tests.ui.visiting import start, text, view


@pytest.mark.slow
def test_a_solve_that_ends_worse_than_its_draft_keeps_the_drafts_plans(monkeypatch):
    found = []

    def solving(solve, **effort):
        def with_effort(scenario, control):
            found.append(solve(scenario.with_settings(**effort), control))
            return found[-1]

        return with_effort

    draft_with = solving(fronts.first_answer, time_limit=None, max_evaluations=5_000)
    monkeypatch.setattr(fronts, "first_answer", draft_with)
    monkeypatch.setattr(fronts, "whole_front", solving(fronts.whole_front, max_evaluations=3))
    settings = {"fixed_cost": "5000", "reach_km": "8", "time_limit": "0.2", "budget": "400000"}
    app = view(start(area="thienaba", **settings), "explore")
    draft, final = (front.for_budget(400_000) for front in found)
    assert draft.uncovered < final.uncovered
    assert f"{percent(1 - draft.uncovered / found[0].total_need)} of the need" in text(app)
