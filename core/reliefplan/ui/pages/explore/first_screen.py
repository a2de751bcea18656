"""The sentence, the figures, the front and the map."""

import streamlit as st

from reliefplan.analysis.evaluation import no_plan, standing
from reliefplan.analysis.measures import Outcome
from reliefplan.analysis.stress import stress_plan
from reliefplan.language import _
from reliefplan.model import Front
from reliefplan.presentation.charts.front_chart import front_chart
from reliefplan.presentation.text import sentences
from reliefplan.ui import state
from reliefplan.ui.background import jobs, shown_plan
from reliefplan.ui.elements import maps, text, widgets
from reliefplan.ui.elements.plots import plot
from reliefplan.ui.elements.refusals import explained
from reliefplan.ui.pages.explore import site_dialog

_CHART_HEIGHT, _MAP_HEIGHT = 460, 485
_MOST_HARMFUL = 2


def show() -> tuple[Front | None, Outcome | None]:
    scenario = state.current_scenario()
    front, outcome = None, None
    # The map comes after a single container, however much that holds, and so keeps its zoom.
    with st.container(key="answer", gap="xsmall"):
        with explained():
            front = shown_plan.front_for(scenario, drafts=True)
        with explained():
            outcome = shown_plan.current_outcome(front)
            if outcome is not None:
                _answer(outcome, front)
    with st.container(key="pair-front-and-map"):
        left, right = st.columns([4, 5])
        with left, st.container(gap="xsmall"):
            if front is not None:
                _front(front, outcome)
        with right, st.container(gap="xsmall"):
            _map(outcome)
    site_dialog.show_if_asked()
    return front, outcome


def _answer(outcome: Outcome, front: Front | None) -> None:
    scenario, plan = outcome.scenario, outcome.plan
    if plan.status != "evaluated":
        judgement = sentences.certainty(scenario, plan)
    elif front is not None:
        judgement = sentences.verdict(scenario, standing(front, plan.cost, plan.uncovered))
    else:
        judgement = ""
    text.lead(sentences.recommendation(outcome), judgement)
    text.figures(sentences.key_figures(outcome))
    if notes := outcome.breaches:
        text.notice(" ".join(notes), "warning")
    if plan.status == "evaluated" or scenario.limits.must_open:
        _harmful_centres(outcome)


def _harmful_centres(outcome: Outcome) -> None:
    scenario, open = outcome.scenario, outcome.plan.open
    losses = jobs.result(
        "harm",
        _("Checking each centre"),
        lambda control: stress_plan(scenario, open, 0, 0, 0, control),
        basis=jobs.any_budget,
        details=open,
    )
    if losses is not None:
        for site in losses.harmful[:_MOST_HARMFUL]:
            text.notice(sentences.harm(scenario, losses, site), "warning")


def _front(front: Front, outcome: Outcome | None) -> None:
    work = state.workspace()
    place = front.index_for(work.scenario.budget or 0)

    def go_to(index: int) -> None:
        state.change(budget=float(front.costs[index]))

    def clicked() -> None:
        points = st.session_state["front"]["selection"]["points"]
        index = points[0].get("customdata") if points else None
        if isinstance(index, int) and 0 <= index < len(front):
            go_to(index)

    chart_place = st.container()
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        for key, label, index, help in (
            ("previous", _("Previous"), place - 1, _("The next cheaper plan")),
            ("next", _("Next"), place + 1, _("The next dearer plan")),
        ):
            exists = 0 <= index < len(front)
            st.button(label, key=key, on_click=go_to, args=[index], disabled=not exists, help=help)
        knee = widgets.knee_switch()
    with chart_place:
        plot(
            front_chart(
                work.scenario,
                front,
                outcome.plan if outcome else None,
                knee=knee,
                height=_CHART_HEIGHT,
            ),
            _("Cost against uncovered need"),
            key="front",
            on_select=clicked,
            selection_mode="points",
        )
    text.note(
        sentences.front_summary(work.scenario, front) + " " + _("Click a point to see its plan.")
    )


def _map(outcome: Outcome | None) -> None:
    work = state.workspace()
    maps.show_map(
        work.scenario,
        outcome.flows if outcome else no_plan(work.scenario),
        outcome.measures if outcome else None,
        key="map",
        height=_MAP_HEIGHT,
        on_site=site_dialog.ask,
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        if work.showing_picked:
            st.button(
                _("Back to the plan for the budget"),
                type="primary",
                on_click=setattr,
                args=[work, "showing_picked", False],
            )
        maps.background_switch()
        text.note(_("Larger circles have more people. Click a site to require it or rule it out."))
