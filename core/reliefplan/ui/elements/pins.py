"""Keeping plans under a name."""

from dataclasses import replace
from itertools import zip_longest

import streamlit as st

from reliefplan.aims import aim_behind, aim_of
from reliefplan.language import _, number
from reliefplan.model import PinnedPlan, Plan
from reliefplan.model.scenario import MOST_PINNED
from reliefplan.ui import state
from reliefplan.ui.elements import text


def pin(name: str, plan: Plan | PinnedPlan) -> None:
    """Pin a plan. A name that is taken gets a number, so that no pinned plan is overwritten."""
    work = state.workspace()
    pinned = work.scenario.pinned
    if len(pinned) >= MOST_PINNED:
        return
    base = name.strip() or _("Plan {number}", number=number(len(pinned) + 1))
    candidates = (base, *(f"{base} ({count})" for count in range(2, MOST_PINNED + 2)))
    free = next(each for each in candidates if each not in {other.name for other in pinned})
    work.scenario = replace(
        work.scenario, pinned=(*pinned, PinnedPlan(free, plan.open, plan.stocks, plan.register))
    )


def unpin(plan: PinnedPlan) -> None:
    work = state.workspace()
    kept = tuple(each for each in work.scenario.pinned if each != plan)
    work.scenario = replace(work.scenario, pinned=kept)


def _centres(plan: Plan | PinnedPlan) -> object:
    return dict(zip_longest(plan.open, plan.stocks or ())), plan.register


def show_on_the_map(plan: PinnedPlan) -> None:
    """Make a pinned plan the visitor's own, with the capacities or the stocks that it had."""
    made_for = aim_behind(plan)
    if not (made_for.has_front and aim_of(state.current_scenario()).has_front):
        state.change(**made_for.chosen_by)
    state.pick(plan.open, plan.stocks, plan.register)


def is_full() -> bool:
    return len(state.current_scenario().pinned) >= MOST_PINNED


def pin_form(plan: Plan) -> None:
    """Offer to pin the plan that is on the Explore page's map."""
    pinned = state.current_scenario().pinned
    if same := next((each for each in pinned if _centres(each) == _centres(plan)), None):
        text.notice(_("The current plan is pinned as “{name}”.", name=same.name), "success")
    elif is_full():
        text.notice(_("Four plans are pinned. Remove one on the Compare page to pin another."))
    else:
        with (
            st.form("pin", clear_on_submit=True, border=False),
            st.container(horizontal=True, vertical_alignment="bottom"),
        ):
            st.text_input(_("Name for the current plan"), key="pin-name", max_chars=60, width=320)
            st.form_submit_button(
                _("Pin this plan"),
                on_click=lambda: pin(st.session_state["pin-name"], plan),
            )
