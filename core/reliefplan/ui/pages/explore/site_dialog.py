"""What a click on a site offers."""

import streamlit as st

from reliefplan.aims import aim_of
from reliefplan.language import _
from reliefplan.presentation.text import amounts, words
from reliefplan.ui import state
from reliefplan.ui.elements import text


def ask(site: str) -> None:
    st.session_state["clicked-site"] = site


def show_if_asked() -> None:
    if (site := st.session_state.pop("clicked-site", None)) is not None:
        st.dialog(_("Candidate site"))(_choices)(site)


def _choices(site: str) -> None:
    work = state.workspace()
    scenario, limits = work.scenario, work.scenario.limits
    index = scenario.area.site_index[site]
    text.lead(words.site_name(scenario.area, site))
    if aim_of(scenario).has_front:
        capacity = amounts.supply(scenario.problem.capacity[index], scenario)
        said = _("A centre here holds {capacity}.", capacity=capacity)
        if amounts.shows_money(scenario):
            cost = amounts.money(scenario.problem.cost[index], scenario)
            said = _(
                "A centre here holds {capacity} and costs {cost}.", capacity=capacity, cost=cost
            )
        text.paragraph(said)
    now = "must" if site in limits.must_open else "excluded" if site in limits.exclude else "free"
    rules = {"free": _("Free"), "must": _("Must open"), "excluded": _("Exclude")}
    with st.container(horizontal=True):
        for rule, label in rules.items():
            if st.button(f"✓ {label}" if rule == now else label, key=f"rule-{rule}"):
                state.set_site_rule(site, rule)
                st.rerun()
    if work.showing_picked:
        label = _("Remove from my plan") if site in work.picked else _("Add to my plan")
        if st.button(label, type="primary"):
            state.pick(tuple(set(work.picked) ^ {site}))
            st.rerun()
