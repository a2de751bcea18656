"""The sentence, the figures, the aim, the chart and the map."""

import streamlit as st

from reliefplan.aims import aim_behind, aim_of, judgement
from reliefplan.analysis.evaluation import no_plan
from reliefplan.analysis.measures import Outcome
from reliefplan.language import _, ngettext
from reliefplan.model import Front
from reliefplan.planning import questions
from reliefplan.presentation.text import sentences
from reliefplan.presentation.text.key_figures import key_figures
from reliefplan.presentation.text.scarcity import meaning_of_stock
from reliefplan.ui import state
from reliefplan.ui.background import shown_plan
from reliefplan.ui.background.shown_front import front_for_budget
from reliefplan.ui.elements import maps, text
from reliefplan.ui.elements.refusals import explained
from reliefplan.ui.pages.explore import aim_row, closures, site_dialog, trade_off

_MAP_HEIGHT = 445
_MOST_HARMFUL = 2
_MOST_ON_A_LINE = 2


def show() -> tuple[Front | None, Outcome | None]:
    scenario = state.current_scenario()
    front, outcome = None, None
    # The map comes after a single container, however much that holds, and so keeps its zoom.
    with st.container(key="answer", gap="xsmall"):
        if aim_of(scenario).has_front:
            with explained():
                front = front_for_budget(scenario, drafts=True)
        with explained():
            outcome = shown_plan.current_outcome(front, drafts=True)
            if outcome is not None:
                _answer(outcome, front)
        closures.show_news(outcome)
    beside_the_aim = aim_row.show_control()
    with st.container(key="pair-front-and-map"):
        left, right = st.columns([4, 5])
        with right, st.container(gap="xsmall"):
            _map(outcome)
        with left, st.container(gap="xsmall"), explained():
            trade_off.show(front, outcome)
    site_dialog.show_if_asked()
    closures.show_dialog_if_asked(outcome)
    with beside_the_aim:  # last, so that the redraw never waits for it
        aim_row.show_advice(outcome)
    return front, outcome


def _answer(outcome: Outcome, front: Front | None) -> None:
    scenario, plan = outcome.scenario, outcome.plan
    text.headline(sentences.recommendation(outcome), judgement.claim_of(scenario, plan, front))
    text.figures(key_figures(outcome))
    _meaning_of_stock(outcome)
    warnings = judgement.warnings(outcome, shown_plan.asking(_("Checking the plan")))
    if notes := [*outcome.breaches, *warnings]:
        text.notice((" " if len(notes) <= _MOST_ON_A_LINE else "\n").join(notes), "warning")
    if aim_behind(plan).has_front and (plan.status == "evaluated" or scenario.limits.must_open):
        _harmful_centres(outcome)


def _meaning_of_stock(outcome: Outcome) -> None:
    said, days = meaning_of_stock(outcome)
    if not said:
        return
    with st.container(key="scarcity", horizontal=True, vertical_alignment="center", gap="xsmall"):
        text.advice(said)
        if days is not None:
            label = ngettext("Plan for {count} day", "Plan for {count} days", days)
            st.button(label, key="shorter-period", on_click=lambda: state.change(ration_days=days))


def _harmful_centres(outcome: Outcome) -> None:
    question = questions.stress(outcome.scenario, outcome.flows, 0, 0, 0)
    if (losses := shown_plan.answer("harm", _("Checking each centre"), question)) is not None:
        for site in losses.harmful[:_MOST_HARMFUL]:
            text.notice(sentences.harm(outcome.scenario, losses, site), "warning")


def _map(outcome: Outcome | None) -> None:
    work = state.workspace()
    maps.show_map(
        work.scenario,
        outcome.flows
        if outcome
        else no_plan(work.scenario, with_capacities=aim_of(work.scenario).has_front),
        outcome.measures if outcome else None,
        key="map",
        height=_MAP_HEIGHT,
        on_site=site_dialog.ask,
        on_way=closures.ask,
    )
    with st.container(horizontal=True, vertical_alignment="center"):
        maps.background_switch()
        text.note(
            _("Larger circles have more people. Click a site to require it or rule it out.")
            if work.scenario.area.routes is None
            else _("Click a site to require it or rule it out, and a road or a bridge to close it.")
        )
