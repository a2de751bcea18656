"""The Sensitivity page: what if the assumptions, or the figures, are wrong?"""

import streamlit as st

from reliefplan.analysis.sensitivity import THESIS_VALUES, sensitivity_of, solve_variants
from reliefplan.analysis.stress import USUAL_DRAWS, USUAL_ERROR
from reliefplan.language import N_, _, number
from reliefplan.planning import questions
from reliefplan.planning.aims import plan_for_aim
from reliefplan.planning.fronts import whole_front
from reliefplan.presentation.charts import what_if_charts
from reliefplan.presentation.tables import what_if_tables
from reliefplan.presentation.text import sentences, what_if_text, words
from reliefplan.ui import state
from reliefplan.ui.background import jobs, shown_plan
from reliefplan.ui.elements import text, widgets
from reliefplan.ui.elements.plots import plot
from reliefplan.ui.elements.refusals import explained

_MOST_VALUES = 4
_EXPLANATIONS = {
    "travel_weight": N_(
        "How much people mind walking. Your settings stand for 0.58; at twice that, they walk "
        "half as far."
    ),
    "shortage_price": N_(
        "How much people mind going without. Your settings stand for 1,400; at twice that, they "
        "walk twice as far."
    ),
    "capacity_factor": N_("What a site holds for each person of its village."),
    "need": N_(
        "A multiple of the need per person. As in the thesis, people walk farther in proportion."
    ),
}


def show() -> None:
    section, tab = widgets.sections(
        "sensitivity-section",
        {"experiments": _("Change an assumption"), "stress": _("Stress the plan")},
    )
    with tab, explained():
        if section == "experiments":
            _experiments()
        else:
            _stress()


def _chosen_values(experiment: str) -> tuple[float, ...]:
    presets = [*THESIS_VALUES[experiment], None][:_MOST_VALUES]
    with st.container(horizontal=True):
        values = [
            widgets.remembered(
                widgets.number_field,
                _("Value {number}", number=number(index + 1)),
                f"{experiment}-value-{index}",
                preset,
                optional=True,
                placeholder="–",
                step=THESIS_VALUES[experiment][0],
                width=150,
            )
            for index, preset in enumerate(presets)
        ]
    return tuple(dict.fromkeys(value for value in values if value is not None))


def _experiments() -> None:
    scenario = state.current_scenario()
    experiments = {key: _(label) for key, label in what_if_text.EXPERIMENTS.items()}
    if scenario.is_sized:
        del experiments["capacity_factor"]
    experiment = widgets.remembered(
        widgets.choice,
        _("Assumption to vary"),
        "sized-experiment" if scenario.is_sized else "experiment",
        "travel_weight",
        kind=st.radio,
        labels=experiments,
        horizontal=True,
    )
    values = _chosen_values(experiment)
    text.note(_(_EXPLANATIONS[experiment]) + " " + _("The values start as the thesis's."))
    if not values:
        text.notice(_("Enter at least one value."))
        return
    only_moves_reach = experiment in ("travel_weight", "shortage_price")
    if (
        only_moves_reach
        and scenario.assumptions.behaviour == "nearest"
        and scenario.goal.aim == "need"
    ):
        text.notice(_("This changes nothing while people go to the nearest centre."))
    solved = jobs.result(
        "experiment",
        _("Finding plans for each value"),
        lambda control: solve_variants(scenario, experiment, values, whole_front, control),
        basis=jobs.any_budget,
        details=(experiment, values),
    )
    if solved is None:
        return
    result = jobs.result(
        "variants",
        _("Finding plans for each value"),
        lambda control: sensitivity_of(scenario, experiment, values, solved, plan_for_aim, control),
        details=(experiment, values),
    )
    if result is None:
        return
    aim = _("Aim: {aim}.", aim=_(words.AIMS[scenario.goal.aim]))
    text.lead(what_if_text.staying_finding(scenario, result), aim)
    if caution := what_if_text.past_routed_range(result):
        text.notice(caution, "warning")
    if not scenario.is_sized:
        chart = what_if_charts.overlaid_fronts(scenario, result, knee=widgets.knee_switch())
        plot(chart, _("Cost against uncovered need"), key="fronts")
    text.table(what_if_tables.variants_table(scenario, result))
    if result.times_open:
        text.table(what_if_tables.presence_table(scenario, result))


def _stress() -> None:
    if (outcome := shown_plan.outcome_on_the_map()) is None:
        return
    scenario = outcome.scenario
    text.paragraph(
        sentences.recommendation(outcome)
        + " "
        + _("What each centre holds and costs stays as planned below.")
    )
    with st.container(horizontal=True):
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
        seed = widgets.remembered(
            widgets.number_field, _("Seed of the draws"), "seed", 0, step=1, min_value=0, width=200
        )
    question = questions.stress(scenario, outcome.flows, error, USUAL_DRAWS, seed)
    stress = shown_plan.answer("stress", _("Stressing the plan"), question)
    if stress is None:
        return
    if len(stress.draws):
        text.lead(what_if_text.draws_finding(scenario, stress, error))
        plot(what_if_charts.draws_chart(scenario, stress), _("Uncovered need"), key="draws")
        text.table(what_if_tables.draws_table(scenario, stress))
        text.note(
            _(
                "An estimate from {count} random draws. Each village errs on its own, so a "
                "census that is too low everywhere would do more harm.",
                count=number(len(stress.draws)),
            )
        )
    if stress.without:
        text.lead(what_if_text.loss_finding(scenario, stress))
        plot(what_if_charts.loss_chart(scenario, stress), _("Uncovered without it"), key="losses")
        text.table(what_if_tables.loss_table(scenario, stress))
        for site in stress.harmful[:2]:
            text.notice(sentences.harm(scenario, stress, site), "warning")
