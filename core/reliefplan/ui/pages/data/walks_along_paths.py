"""Routing a draft's walks, the choices that go with it, and how far to trust the result."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import streamlit as st

from reliefplan.aims.plans import plan_for_aim
from reliefplan.analysis.evaluation import flows_of
from reliefplan.language import _, number
from reliefplan.model import Flows, InputError, ReliefplanError, Scenario
from reliefplan.model.area import positions
from reliefplan.model.routes import Routes
from reliefplan.optimise.control import Control
from reliefplan.planning import routing
from reliefplan.planning.routing import WalksWanted, unrouted
from reliefplan.presentation.text import route_text
from reliefplan.presentation.text.closure_text import closed_sentences
from reliefplan.readers.paths.kinds import LineKinds, kinds_of_line
from reliefplan.ui import state
from reliefplan.ui.background import jobs
from reliefplan.ui.elements import text, widgets
from reliefplan.ui.pages.data import open_drafts
from reliefplan.ui.pages.data.draft import Draft
from reliefplan.walks import are_estimated, outdated_routes
from reliefplan.walks.routed_range import range_to_route_km


def with_walks(draft: Draft, scenario: Scenario) -> Scenario | None:
    """Return the scenario along the draft's roads, or show why not yet and return None."""
    area = scenario.area
    if area.routes is not None or not open_drafts.can_route(draft, area):
        return scenario
    earlier = open_drafts.earlier_routes(draft)
    wanted = WalksWanted(
        roads=draft.maps.get("roads"), barriers=draft.maps.get("barriers"), options=draft.routing
    )

    def route(control: Control) -> Routes | None:
        return routing.with_walks(scenario, earlier, wanted, control)[0].area.routes

    places = [positions(each).tobytes() for each in (area.villages, area.sites)]
    settings = range_to_route_km(scenario), scenario.assumptions.detour, are_estimated(area)
    details = wanted, earlier, settings, tuple(places)
    try:
        routes = jobs.result("routing", _("Routing"), route, basis=jobs.area_alone, details=details)
    except ReliefplanError as error:
        text.notice(str(error), "error")
        return None
    return None if routes is None else replace(scenario, area=replace(area, routes=routes))


def show_trust(draft: Draft, scenario: Scenario) -> None:
    """New walks get their full account. Once they are in use, it folds away."""
    routes = scenario.area.routes
    if routes is None:
        if draft.drops_routes and state.current_scenario().area.routes is not None:
            lost = routing.closures_of(state.current_scenario()).loss_note()
            text.notice(route_text.source_sentence(scenario.area) + lost)
        return
    text.caption(route_text.source_sentence(scenario.area))
    if closed := closed_sentences(scenario.area):
        text.paragraph(" ".join(closed))
    if routes != state.current_scenario().area.routes:
        _account(scenario, routes)
        return
    for note in (outdated := outdated_routes(scenario)):
        text.notice(note, "warning")
    if outdated and "roads" in draft.maps:
        st.button(_("Route again"), on_click=draft.route)
    elif outdated:
        text.note(_("To route again, drop the file of roads above."))
    fold = st.expander(_("How far to trust the walks"), key="fold-trust", on_change="rerun")
    if fold.open:
        with fold:
            _account(scenario, routes)


def _account(scenario: Scenario, routes: Routes) -> None:
    text.figures(route_text.trust_figures(scenario.area))
    for warning in route_text.trust_warnings(scenario)[len(outdated_routes(scenario)) :]:
        text.notice(warning, "warning")
    with st.container():
        _change_in_plan(state.ready_to_plan(scenario))
    text.note(" ".join(route_text.rule_sentences(routes)))


def _change_in_plan(scenario: Scenario) -> None:
    def both_plans(control: Control) -> list[Flows]:
        stages = (unrouted(scenario), control.stage(0, 0.5)), (scenario, control.stage(0.5, 1))
        return [flows_of(each, plan_for_aim(each, None, stage)) for each, stage in stages]

    title, details = _("Comparing with the plan on straight lines"), jobs.whole_scenario(scenario)
    try:
        plans = jobs.result(
            "route-change", title, both_plans, basis=jobs.area_alone, details=details
        )
    except ReliefplanError as error:
        text.notice(str(error), "warning")
        return
    if plans is not None:
        text.paragraph(" ".join(route_text.change_sentences(*plans)))


def show_choices(draft: Draft) -> None:
    if draft.maps.keys() == {"barriers"}:
        message = _("The rivers of {file} count once you drop the roads too.")
        text.notice(message.format(file=draft.maps["barriers"].name))
    if "roads" in draft.maps:
        with st.expander(_("Which paths are used, and walks across country"), key="fold-routing"):
            _choices(draft)


def _choices(draft: Draft) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        _option(
            draft,
            widgets.number_field,
            _("Longest stretch across country (km)"),
            "off_path_km",
            min_value=0.0,
            max_value=50.0,
            step=0.1,
            width=250,
            help=_("It closes gaps in a thin map. On flat, open land, try 1 or 2."),
        )
        _option(draft, st.checkbox, _("Seasonal streams stop a walk"), "seasonal_streams_block")
    if kinds := _kinds(draft):
        _kinds_left_out(draft, kinds)


def _option(draft: Draft, widget: Callable[..., Any], label: str, name: str, **more: Any) -> None:
    value = getattr(draft.routing, name)
    widgets.bound(
        widget, label, name=name, value=value, on_change=lambda v: draft.route(**{name: v}), **more
    )


def _kinds(draft: Draft) -> LineKinds | None:
    asked = draft.maps["roads"], draft.routing.kind_column
    if st.session_state.get("line-kinds", (None,))[0] != asked:
        try:
            st.session_state["line-kinds"] = asked, kinds_of_line(*asked)
        except InputError:  # routing says why
            st.session_state["line-kinds"] = asked, None
    kinds: LineKinds | None = st.session_state["line-kinds"][1]
    return kinds


def _kinds_left_out(draft: Draft, kinds: LineKinds) -> None:
    columns = [each for each in (kinds.column, *kinds.other_columns) if each]
    if columns and columns != [kinds.column]:
        widgets.bound(
            widgets.choice,
            _("Column with the kinds of line"),
            name="kind-column",
            value=kinds.column,
            on_change=lambda column: draft.route(kind_column=column, leave_out=(), walk_on=()),
            labels={column: column for column in sorted(columns)},
            width=250,
        )
    if not kinds.counts:
        return
    obvious, options = set(kinds.obvious), draft.routing
    left_out = (obvious - set(options.walk_on)) | set(options.leave_out)
    widgets.bound(
        widgets.choice,
        _("Kinds of line that nobody walks on"),
        name="kinds-left-out",
        value=[kind for kind in kinds.counts if kind in left_out],
        on_change=lambda chosen: draft.route(
            leave_out=tuple(set(chosen) - obvious), walk_on=tuple(obvious - set(chosen))
        ),
        kind=st.multiselect,
        labels={kind: f"{kind} ({number(count)})" for kind, count in kinds.counts.items()},
        placeholder=_("none"),
        select_all=False,
        wrap=True,
    )
