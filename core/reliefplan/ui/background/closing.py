"""Changing the closures of the area in use, which takes a job that routes it again."""

from concurrent.futures import wait
from dataclasses import dataclass, replace

import streamlit as st

from reliefplan.language import _
from reliefplan.model import Flows, ReliefplanError
from reliefplan.model.closures import Closures
from reliefplan.model.routes import Routes
from reliefplan.optimise.control import Control
from reliefplan.planning.routing import changed_closures, closures_of, with_closures
from reliefplan.readers import Source
from reliefplan.ui import state
from reliefplan.ui.background import jobs
from reliefplan.ui.background.pool import Job

_JOB = "closing"
_WORTH_A_WAIT_SECONDS = 3.0


@dataclass(frozen=True, eq=False)
class _Request:
    area: str
    """The digest of the area that it was made for."""
    closures: Closures
    files: tuple[Source, ...]
    flows_before: Flows | None


@dataclass(frozen=True)
class News:
    """What to tell about the last change, until anything else changes."""

    basis: str
    flows_before: Flows | None
    notes: list[str]


def _request() -> _Request | None:
    request: _Request | None = st.session_state.get("closures-wanted")
    return (
        request if request and request.area == jobs.area_alone(state.current_scenario()) else None
    )


def wanted_closures() -> Closures:
    """Return the closures with any change that is still being routed, so that none is lost."""
    request = _request()
    return request.closures if request else closures_of(state.current_scenario())


def ask_for(closures: Closures, flows_before: Flows | None, file: Source | None = None) -> None:
    """`flows_before` are those of the plan on the screen, which the new one is compared with."""
    files = request.files if (request := _request()) else ()
    files += (file,) if file else ()
    area = jobs.area_alone(state.current_scenario())
    st.session_state["closures-wanted"] = _Request(area, closures, files, flows_before)


def carry_out() -> bool:
    """Route what was asked for, or show the progress. Return whether the area has changed."""
    if (request := _request()) is None:
        st.session_state.pop("closures-wanted", None)
        return False
    scenario = state.current_scenario()

    def route(_job: Job, control: Control) -> tuple[Routes | None, list[str]]:
        closures, notes = request.closures, []
        for file in request.files:
            closures, of_file = changed_closures(closures, scenario, file)
            notes += of_file
        return with_closures(scenario, closures, control).area.routes, notes

    job = jobs.ensure(_JOB, route, jobs.area_alone, request)
    if not job.cancelled and not wait([job.future], _WORTH_A_WAIT_SECONDS).done:
        jobs.show_progress(_JOB, _("Finding the walks again"), job)
        return False
    del st.session_state["closures-wanted"]
    if job.cancelled:
        return False
    try:
        routes, notes = job.future.result()
    except ReliefplanError as error:
        state.visit().complaints.append(str(error))
        return False
    work = state.workspace()
    work.scenario = replace(scenario, area=replace(scenario.area, routes=routes))
    st.session_state["closure-news"] = News(_basis(), request.flows_before, notes)
    return True


def _basis() -> str:
    work = state.workspace()
    return repr([jobs.whole_scenario(work.scenario), work.showing_picked and work.picked])


def news() -> News | None:
    found: News | None = st.session_state.get("closure-news")
    if found is not None and (found.basis != _basis() or _request()):
        del st.session_state["closure-news"]
        return None
    return found
