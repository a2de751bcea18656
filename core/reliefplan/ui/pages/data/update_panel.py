"""The offer to update an area, what would change, and the places that are in doubt."""

from dataclasses import replace

import streamlit as st

from reliefplan.aims.plans import picked_plan
from reliefplan.aims.ways import plan_in_force
from reliefplan.analysis.matching import Doubt
from reliefplan.language import _, ngettext, number
from reliefplan.model import PinnedPlan, Scenario
from reliefplan.optimise.control import Control
from reliefplan.planning.updating import completed_round
from reliefplan.presentation.maps.changes_map import changes_map
from reliefplan.presentation.tables.round_tables import changes_table
from reliefplan.presentation.text import round_text, route_text
from reliefplan.readers import Reading
from reliefplan.storage.next_list import kept_choices
from reliefplan.ui import state
from reliefplan.ui.background import jobs
from reliefplan.ui.elements import maps, text, widgets
from reliefplan.ui.pages.data import open_drafts, reading_report, update_drafts, walks_along_paths
from reliefplan.ui.pages.data.draft import KINDS, Draft
from reliefplan.ui.shell import navigation

_MOST_DOUBTS_IN_VIEW = 6
_MOST_ROWS = 1000


def show(draft: Draft, reading: Reading, scenario: Scenario) -> Scenario | None:
    """Show the next round, and return it once it is fit to be used."""
    show_offer(draft)
    with st.container():
        _changes(draft, scenario)
    with st.expander(
        _("How the list was read"), expanded=bool(reading.findings or reading.skipped)
    ):
        reading_report.show_reading(draft, replace(reading, area=scenario.area), scenario, [])
        for line in reading.account:
            text.note(line)
    with st.container():
        routed = walks_along_paths.with_walks(draft, scenario)
        if routed is not None and routed.area.routes is not None:
            text.note(route_text.source_sentence(routed.area))
        ready = _completed(draft, routed)
    _use(draft, reading, ready)
    return ready


def show_offer(draft: Draft) -> None:
    """Ask what a list is, if it shares its places with the open area."""
    if open_drafts.may_update(draft):
        with st.container():
            _offer(draft)
    else:
        st.empty()  # so that what follows keeps its place, and its folds stay open


def _offer(draft: Draft) -> None:
    name = state.current_scenario().area.name
    other = _("A correction of this round") if open_drafts.corrects(draft) else _("A separate area")
    widgets.bound(
        widgets.choice,
        _("This list shares its places with {area}. Use it as:", area=name),
        name="next-round",
        value="next" if draft.is_next_round else "other",
        on_change=lambda use: open_drafts.set_next_round(draft, use == "next"),
        kind=st.radio,
        labels={"next": _("Its next round"), "other": other},
        horizontal=True,
    )


def _changes(draft: Draft, scenario: Scenario) -> None:
    before, source = state.current_scenario(), draft.sources["villages"]
    text.lead(round_text.size_sentence(scenario))
    text.paragraph(" ".join(round_text.change_sentences(scenario)))
    lapsed = draft.remembered("lapsed choices", lambda: kept_choices(before, source).notes)
    for note in *lapsed, *round_text.same_figures(scenario):
        text.notice(note, "warning")
    for slot in KINDS:
        _doubts(draft, before, slot)


def _doubts(draft: Draft, before: Scenario, slot: str) -> None:
    doubts = getattr(update_drafts.found(draft, before), slot).doubts
    if not doubts:
        return
    given = update_drafts.answers(draft, before, slot)
    left = getattr(update_drafts.answered(draft, before), slot)
    if left.doubts:
        text.notice(round_text.doubts_sentence(len(left.doubts)), "error")
    # A few stay in view with their answers. Of many, those that are answered make room.
    is_few = len(doubts) <= _MOST_DOUBTS_IN_VIEW
    for doubt in doubts if is_few else left.doubts[:_MOST_DOUBTS_IN_VIEW]:
        _ask(draft, slot, doubt, given)
    with st.container(horizontal=True):
        if len(left.doubts) > 1:
            for label, all_answers in (
                (
                    _("Pair all {count} with the first offered", count=len(left.doubts)),
                    left.likeliest,
                ),
                (_("All {count} are gone", count=len(left.doubts)), left.all_gone),
            ):
                arguments = draft, slot, all_answers()
                st.button(
                    label,
                    key=f"{slot}-{all_answers.__name__}",
                    on_click=update_drafts.answer,
                    args=arguments,
                )
        if given and not is_few:
            st.button(
                _("Answer again"),
                key=f"{slot}-again",
                on_click=update_drafts.forget,
                args=[draft, slot],
            )


def _ask(draft: Draft, slot: str, doubt: Doubt, given: dict[str, str | None]) -> None:
    old = doubt.place.id
    labels = {c.id: text.plain(round_text.candidate_label(doubt, c)) for c in doubt.candidates}
    widgets.bound(
        widgets.choice,
        _("{place} is now:", place=round_text.place_label(doubt.place)),
        name=f"same-{slot}-{draft.edition}-{old}",
        value=(given[old] or "") if old in given else None,
        on_change=lambda new: update_drafts.answer(draft, slot, {old: new or None}),
        kind=st.radio,
        labels={**labels, "": _("Gone")},
        horizontal=True,
        **({} if old in given else {"index": None}),
    )


def _completed(draft: Draft, routed: Scenario | None) -> Scenario | None:
    """Return the next round once it is routed, has the last plan, and no doubt is left."""
    before, picked = state.current_scenario(), _last_plan()

    def last_plan(control: Control) -> list[PinnedPlan | None]:
        return [plan_in_force(before, picked, control)]

    found = jobs.result("last-plan", _("Finding the last round's plan"), last_plan, details=picked)
    if routed is None or found is None:
        return None
    scenario = completed_round(routed, found[0])
    notes = [*round_text.gone_sites(scenario), *round_text.lost_routes(scenario)]
    for note in notes + [round_text.no_earlier_plan()] * (found[0] is None):
        text.notice(note, "warning")
    left = update_drafts.answered(draft, before)
    return None if left.villages.doubts or left.sites.doubts else scenario


def _last_plan() -> PinnedPlan | None:
    """Return the plan that was carried out, or None for the scenario's own."""
    work = state.workspace()
    pinned = {str(index): plan for index, plan in enumerate(work.scenario.pinned)}
    if pinned:
        chosen = widgets.remembered(
            widgets.choice,
            _("Plan that was carried out last round"),
            f"last-plan-{work.scenario.area.digest[:8]}-{len(pinned)}",
            "",
            labels={"": _("The plan on Explore"), **{key: p.name for key, p in pinned.items()}},
            width=320,
        )
        if chosen:
            return pinned[chosen]
    if work.showing_picked:
        return picked_plan(work.picked, work.picked_stocks, work.picked_register)
    return None


def _use(draft: Draft, reading: Reading, scenario: Scenario | None) -> None:
    label = _("Update this area")
    if reading.skipped:
        label = ngettext(
            "Update without this row", "Update without these {count} rows", len(reading.skipped)
        )
    with reading_report.action_row():
        if st.button(label, type="primary", key="use-draft", disabled=not scenario) and scenario:
            open_drafts.use_as_next_round(draft, scenario)
            widgets.open_section("compare-section", "rounds")
            navigation.go_to("compare")
        st.button(_("Cancel"), on_click=open_drafts.discard)
        text.note(_("Its settings, sites and pins stay, and so does the last round."))


def show_map_and_table(scenario: Scenario, height: int) -> None:
    maps.show_marks(scenario, *changes_map(scenario), key="changes-map", height=height)
    if (table := changes_table(scenario)).rows:
        text.table(table.head(_MOST_ROWS))
    if len(table.rows) > _MOST_ROWS:
        text.note(_("{count} more", count=number(len(table.rows) - _MOST_ROWS)))
