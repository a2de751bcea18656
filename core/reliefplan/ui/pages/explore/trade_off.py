"""The chart beside the map: what else could be chosen, a click away."""

from collections.abc import Callable

import numpy as np
import streamlit as st

from reliefplan.aims import aim_of
from reliefplan.analysis.measures import Outcome
from reliefplan.language import _
from reliefplan.model import Front, NoPlanError, Scenario
from reliefplan.optimise.sizing import WalkCurve
from reliefplan.planning import questions
from reliefplan.planning.remembered import Question
from reliefplan.planning.usual_walk import curve_scenario
from reliefplan.presentation.charts.chart_parts import front_title
from reliefplan.presentation.charts.front_chart import front_chart
from reliefplan.presentation.charts.walk_chart import walk_chart
from reliefplan.presentation.text import amounts, sentences, sized_text
from reliefplan.ui import state
from reliefplan.ui.background import shown_plan
from reliefplan.ui.elements import text, ways, widgets
from reliefplan.ui.elements.plots import plot
from reliefplan.ui.sidebar import supply

_HEIGHT = 400


def show(front: Front | None, outcome: Outcome | None) -> None:
    {"front": _front, "walks": _walks}[aim_of(state.current_scenario()).chart](front, outcome)


def _front(front: Front | None, outcome: Outcome | None) -> None:
    if front is None:
        return
    scenario = state.current_scenario()
    place = front.index_for(scenario.spending_limit)

    def go_to(index: int) -> None:
        if not 0 <= index < len(front):
            return
        cost = float(front.costs[index])
        if amounts.trades_stock(scenario):
            state.workspace().showing_picked = False
            supply.set_stock(cost * amounts.cost_scale(scenario))
        else:
            state.change(budget=cost)

    chart_place = st.container(gap=None)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        _step(_("Previous"), _("The next cheaper plan"), go_to, place - 1, place > 0)
        _step(_("Next"), _("The next dearer plan"), go_to, place + 1, place + 1 < len(front))
        knee = widgets.knee_switch()
    with chart_place:
        chart = front_chart(
            scenario, front, outcome.plan if outcome else None, knee=knee, height=_HEIGHT
        )
        plot(chart, front_title(scenario), key="front", on_point=go_to)
    text.note(sentences.front_summary(scenario, front) + " " + _("Click a point to see its plan."))


def _walks(_front: Front | None, outcome: Outcome | None) -> None:
    scenario = state.current_scenario()
    flows = None if outcome is None else outcome.flows

    def question_for(each: Scenario) -> Question[WalkCurve]:
        return questions.walk_curve(curve_scenario(each, flows))

    try:
        curve = shown_plan.answer(
            "walks",
            _("Trying other numbers of centres"),
            question_for(scenario),
            basis=lambda each: question_for(each).key,
            patient=True,
        )
    except NoPlanError:
        return  # the answer above says which limit cannot be kept
    if curve is None or not len(curve.centres):
        return

    def go_to(count: int) -> None:
        state.change(max_centres=count)
        ways.take("afresh")

    with st.container(gap=None):
        chart = walk_chart(curve, outcome, _HEIGHT)
        plot(chart, _("Walks against the number of centres"), key="walks", on_point=go_to)
    count = len(outcome.plan.open) if outcome else int(curve.centres[0]) - 1
    solved = outcome if outcome and outcome.plan.status != "evaluated" else None
    reason = sized_text.why_so_many(solved) if solved else ""
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        _step(_("Fewer"), _("One centre less"), go_to, count - 1, count > curve.centres[0])
        _step(_("More"), _("One centre more"), go_to, count + 1, count < curve.centres[-1])
        # A planner who asked for more centres than they got must see why without scrolling.
        is_asked = scenario.limits.max_centres is not None
        text.note(
            reason if reason and is_asked else _("Click a point to choose that many centres.")
        )
    if reason and not is_asked:
        text.note(reason)
    if solved and solved.measures.everyone.mean_km > 1.02 * _mean_at(curve, count):
        text.note(_("The curve ignores costs and room, which make this plan's walks longer."))
    if curve.people_cut_off.any():
        text.note(
            _("The chart leaves out numbers at which some villages have no route to a centre.")
        )
    if not curve.is_proven.all():
        text.note(_("Some points are the best sites found, and are not proven."))


def _mean_at(curve: WalkCurve, count: int) -> float:
    return float(np.interp(count, curve.centres, curve.mean_walk_km))


def _step(label: str, help: str, go_to: Callable[[int], None], target: int, exists: bool) -> None:
    st.button(
        label, key=f"step-{label}", on_click=go_to, args=[target], disabled=not exists, help=help
    )
