"""Up to four named plans, side by side."""

import streamlit as st

from reliefplan.analysis.evaluation import outcome_as_made
from reliefplan.analysis.measures import Outcome
from reliefplan.language import _, percent
from reliefplan.presentation.tables import plans_side_by_side
from reliefplan.presentation.text.amounts import shows_money
from reliefplan.ui import state
from reliefplan.ui.background import shown_plan
from reliefplan.ui.elements import maps, pins, text
from reliefplan.ui.elements.refusals import explained
from reliefplan.ui.shell import navigation


def show() -> None:
    work = state.workspace()
    outcomes = [
        (plan.name, outcome_as_made(work.scenario, plan, work.far_km))
        for plan in work.scenario.pinned
    ]
    with st.container(gap="xsmall"):
        text.lead(_finding(outcomes))
        with explained():
            if (current := shown_plan.outcome_on_the_map()) is not None:
                pins.pin_form(current.plan)
    if not outcomes:
        return
    maps.map_grid(outcomes, "pinned")
    text.table(plans_side_by_side.side_by_side(outcomes), tall=True, even=True)
    text.note(_("All are scored under the current assumptions. Changes are against the first."))
    for index, (plan, (_name, outcome)) in enumerate(
        zip(work.scenario.pinned, outcomes, strict=True)
    ):
        with st.container(horizontal=True, vertical_alignment="center"):
            if st.button(_("Show on Explore"), key=f"show-pinned-{index}"):
                pins.show_on_the_map(plan)
                navigation.go_to("explore")
            st.button(_("Remove"), key=f"unpin-{index}", on_click=pins.unpin, args=[plan])
            text.paragraph(" · ".join([plan.name, *outcome.breaches]))


def _finding(outcomes: list[tuple[str, Outcome]]) -> str:
    if len(outcomes) < 2:
        return _("Pin a plan, change the budget or the limits, and pin another to compare them.")
    name, most = max(outcomes, key=lambda each: each[1].measures.need_met)
    if not shows_money(most.scenario):
        message = _("Of the pinned plans, none meets more need than “{most}” ({share}).")
        return message.format(most=name, share=percent(most.measures.need_met))
    cheapest, _outcome = min(outcomes, key=lambda each: each[1].plan.cost)
    return _(
        "Of the pinned plans, none meets more need than “{most}” ({share}), and none costs less "
        "than “{cheapest}”.",
        most=name,
        share=percent(most.measures.need_met),
        cheapest=cheapest,
    )
