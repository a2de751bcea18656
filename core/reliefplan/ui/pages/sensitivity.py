"""The Sensitivity page: what if the assumptions, or the figures, are wrong?"""

import streamlit as st

from reliefplan.aims import aim_of
from reliefplan.aims.experiments import varied_fronts, varied_plans
from reliefplan.aims.judgement import claim_of
from reliefplan.aims.settings_in_use import idle_settings
from reliefplan.analysis.sensitivity import THESIS_VALUES
from reliefplan.language import N_, _, number
from reliefplan.presentation.charts import what_if_charts
from reliefplan.presentation.charts.chart_parts import front_title
from reliefplan.presentation.tables import what_if_tables
from reliefplan.presentation.text import what_if_text
from reliefplan.ui import state
from reliefplan.ui.background import jobs
from reliefplan.ui.elements import text, widgets
from reliefplan.ui.elements.plots import plot
from reliefplan.ui.elements.refusals import explained
from reliefplan.ui.pages import stress_test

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
    titles = [("experiments", _("Change an assumption")), ("stress", _("Stress the plan"))]
    if state.on_own_area():  # a real operation needs its reserve more than the thesis's experiments
        titles.reverse()
    section, tab = widgets.sections("sensitivity-section", dict(titles))
    with tab, explained():
        if section == "experiments":
            _experiments()
        else:
            stress_test.show()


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
    aim = aim_of(scenario)
    if "capacity_factor" not in aim.settings:
        del experiments["capacity_factor"]
    experiment = widgets.remembered(
        widgets.choice,
        _("Assumption to vary"),
        "experiment" if aim.has_front else "sized-experiment",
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
    if only_moves_reach and "reach_km" in idle_settings(scenario):
        text.notice(_("This changes nothing while people go to the nearest centre."))
    solved = jobs.result(
        "experiment",
        _("Finding plans for each value"),
        lambda control: varied_fronts(scenario, experiment, values, control),
        basis=jobs.any_budget,
        details=(experiment, values),
    )
    if solved is None:
        return
    result = jobs.result(
        "variants",
        _("Finding plans for each value"),
        lambda control: varied_plans(scenario, experiment, values, solved, control),
        details=(experiment, values),
    )
    if result is None:
        return
    text.lead(what_if_text.staying_finding(scenario, result), _("Aim: {aim}.", aim=_(aim.name)))
    if caution := what_if_text.past_routed_range(result):
        text.notice(caution, "warning")
    if aim.has_front:
        chart = what_if_charts.overlaid_fronts(scenario, result, knee=widgets.knee_switch())
        plot(chart, front_title(scenario), key="fronts")
    text.table(what_if_tables.variants_table(scenario, result, claim_of))
    if result.times_open:
        text.table(what_if_tables.presence_table(scenario, result))
