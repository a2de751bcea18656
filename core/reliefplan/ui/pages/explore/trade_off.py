"""The chart beside the map: what else could be chosen, a click away."""

from collections.abc import Callable

import streamlit as st

from reliefplan.aims import aim_of
from reliefplan.analysis.measures import Outcome
from reliefplan.language import _
from reliefplan.model import Front, NoPlanError, Scenario
from reliefplan.planning import questions
from reliefplan.presentation.charts.front_chart import front_chart
from reliefplan.presentation.charts.walk_chart import walk_chart
from reliefplan.presentation.text import sentences, sized_text
from reliefplan.ui import state
from reliefplan.ui.background import shown_plan
from reliefplan.ui.elements import text, widgets
from reliefplan.ui.elements.plots import plot

_HEIGHT = 400


def show(front: Front | None, outcome: Outcome | None) -> None:
    {"front": _front, "walks": _walks}[aim_of(state.current_scenario()).chart](front, outcome)


def _front(front: Front | None, outcome: Outcome | None) -> None:
    if front is None:
        return
    scenario = state.current_scenario()
    place = front.index_for(scenario.budget or 0)

    def go_to(index: int) -> None:
        if 0 <= index < len(front):
            state.change(budget=float(front.costs[index]))

    chart_place = st.container(gap=None)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        _step(_("Previous"), _("The next cheaper plan"), go_to, place - 1, place > 0)
        _step(_("Next"), _("The next dearer plan"), go_to, place + 1, place + 1 < len(front))
        knee = widgets.knee_switch()
    with chart_place:
        chart = front_chart(
            scenario, front, outcome.plan if outcome else None, knee=knee, height=_HEIGHT
        )
        plot(chart, _("Cost against uncovered need"), key="front", on_point=go_to)
    text.note(sentences.front_summary(scenario, front) + " " + _("Click a point to see its plan."))


def _walks(_front: Front | None, outcome: Outcome | None) -> None:
    scenario = state.current_scenario()
    try:
        title, question = _("Trying other numbers of centres"), questions.walk_curve(scenario)
        curve = shown_plan.answer("walks", title, question, basis=_curve_key, patient=True)
    except NoPlanError:
        if outcome is None:  # the page has already said why
            return
        raise
    if curve is None or not len(curve.centres):
        return

    def go_to(count: int) -> None:
        state.change(max_centres=count)
        state.workspace().showing_picked = False

    with st.container(gap=None):
        chart = walk_chart(curve, outcome, _HEIGHT)
        plot(chart, _("Walks against the number of centres"), key="walks", on_point=go_to)
    count = len(outcome.plan.open) if outcome else int(curve.centres[0]) - 1
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        _step(_("Fewer"), _("One centre less"), go_to, count - 1, count > curve.centres[0])
        _step(_("More"), _("One centre more"), go_to, count + 1, count < curve.centres[-1])
        text.note(_("Click a point to choose that many centres."))
    if (
        outcome
        and outcome.plan.status != "evaluated"
        and (reason := sized_text.why_so_many(outcome))
    ):
        text.note(reason)
    if curve.people_cut_off.any():
        text.note(
            _("The chart leaves out numbers at which some villages have no route to a centre.")
        )
    if not curve.is_proven.all():
        text.note(_("Some points are the best sites found, and are not proven."))


def _curve_key(scenario: Scenario) -> str:
    return questions.walk_curve(scenario).key


def _step(label: str, help: str, go_to: Callable[[int], None], target: int, exists: bool) -> None:
    st.button(
        label, key=f"step-{label}", on_click=go_to, args=[target], disabled=not exists, help=help
    )
