"""The Sensitivity page's stress test: other numbers of people, and a centre lost."""

from reliefplan.analysis.own_change import own_change
from reliefplan.analysis.stress import USUAL_DRAWS, USUAL_ERROR, Stress
from reliefplan.language import _, number
from reliefplan.model import Scenario
from reliefplan.planning import questions
from reliefplan.presentation.charts import what_if_charts
from reliefplan.presentation.tables import what_if_tables
from reliefplan.presentation.text import sentences, what_if_text
from reliefplan.ui.background import shown_plan
from reliefplan.ui.elements import text, widgets
from reliefplan.ui.elements.plots import plot

_SEED = 0
"""The same draws at each visit, so that a figure can be quoted."""


def show() -> None:
    if (outcome := shown_plan.outcome_on_the_map()) is None:
        return
    scenario = outcome.scenario
    text.paragraph(
        f"{sentences.recommendation(outcome)} " + _("Below, each centre keeps its planned stock.")
    )
    error = 0.01 * widgets.remembered(
        widgets.number_field,
        _("Populations may be off by (%)"),
        "error",
        100 * USUAL_ERROR,
        min_value=0.0,
        max_value=100.0,
        step=5.0,
        width=280,
    )
    if scenario.earlier is not None and (change := own_change(scenario)) is not None:
        text.notice(what_if_text.own_change_finding(scenario.earlier.scenario, change))
    stresses = {}
    for drift in what_if_text.drift_names(error):
        question = questions.stress(scenario, outcome.flows, error, USUAL_DRAWS, _SEED, drift)
        if (
            stress := shown_plan.answer(f"stress-{drift}", _("Stressing the plan"), question)
        ) is None:
            return
        stresses[drift] = stress
    if all(len(each.draws) for each in stresses.values()):
        _other_numbers(scenario, stresses, error)
    if stresses["even"].without:
        _centre_lost(scenario, stresses["even"])


def _other_numbers(scenario: Scenario, stresses: dict[str, Stress], error: float) -> None:
    measured = stresses["displacement"]
    named = {name: stresses[drift] for drift, name in what_if_text.drift_names(error).items()}
    text.lead(
        what_if_text.reserve_advice(scenario, stresses, error),
        what_if_text.running_out_finding(scenario, measured),
    )
    plot(what_if_charts.draws_chart(scenario, named), _("Uncovered need"), key="draws")
    text.table(what_if_tables.draws_table(scenario, named))
    text.note(
        _(
            "Estimates from {count} random draws each. The reserve keeps the planned share of the "
            "need met, if it can be sent to whichever centre runs out. The changes of displaced "
            "people were measured at 1,170 sites in Ethiopia (IOM's Displacement Tracking Matrix). "
            "That is one country, and it leaves out new sites, which held 24% of the people six "
            "months later. It was not measured for settled villages.",
            count=number(len(measured.draws)),
        )
    )
    text.caption(_("By centre, if numbers change as displaced people's do"))
    text.table(what_if_tables.running_out_table(scenario, measured))


def _centre_lost(scenario: Scenario, stress: Stress) -> None:
    text.lead(what_if_text.loss_finding(scenario, stress))
    plot(what_if_charts.loss_chart(scenario, stress), _("Uncovered without it"), key="losses")
    text.table(what_if_tables.loss_table(scenario, stress))
    for site in stress.harmful[:2]:
        text.notice(sentences.harm(scenario, stress, site), "warning")
