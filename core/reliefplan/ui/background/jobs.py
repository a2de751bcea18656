"""A visitor's background jobs: starting them, showing their progress, dropping outdated ones."""

import weakref
from collections.abc import Callable, Hashable
from concurrent.futures import wait
from dataclasses import dataclass
from typing import Any, TypeVar

import streamlit as st

from reliefplan.language import _, percent
from reliefplan.model import Scenario
from reliefplan.optimise.control import Control
from reliefplan.planning import warm_up
from reliefplan.storage.cache_keys import answer_key
from reliefplan.ui import state
from reliefplan.ui.background.pool import Job
from reliefplan.ui.elements import text

Result = TypeVar("Result")
Basis = Callable[[Scenario], Hashable]
"""Gives the part of a scenario that a job's result depends on."""

_PATIENCE_SECONDS = 0.25
"""Work this quick is waited for, which spares the page a flash of progress."""


def whole_scenario(scenario: Scenario) -> str:
    if (earlier := scenario.earlier) is not None:
        return answer_key("job", scenario, earlier.digest, earlier.way)
    return answer_key("job", scenario)


def area_alone(scenario: Scenario) -> str:
    return scenario.area.digest


def any_budget(scenario: Scenario) -> str:
    return whole_scenario(scenario.with_defaults("budget", "max_uncovered"))


@dataclass(eq=False)
class _Slot:
    job: Job
    basis: Basis
    made_for: Hashable
    details: Hashable

    def __post_init__(self) -> None:
        weakref.finalize(self, self.job.cancel)  # the visit has ended


def _slots() -> dict[str, _Slot]:
    slots: dict[str, _Slot] = st.session_state.setdefault("jobs", {})
    return slots


def drop(name: str) -> None:
    if slot := _slots().pop(name, None):
        slot.job.cancel()


def is_running(name: str) -> bool:
    return name in _slots() and not _slots()[name].job.future.done()


def drop_outdated() -> None:
    """Cancel jobs for settings that have changed, whichever page started them."""
    scenario = state.current_scenario()
    for name, slot in list(_slots().items()):
        if slot.basis(scenario) != slot.made_for:
            drop(name)


def ensure(
    name: str, work: Callable[[Job, Control], Any], basis: Basis, details: Hashable = ()
) -> Job:
    """Return the job of this name, starting it unless it is there with the same details."""
    slot = _slots().get(name)
    if slot is None or slot.details != details:
        drop(name)
        slot = _slots()[name] = _Slot(Job(work), basis, basis(state.current_scenario()), details)
        wait([slot.job.future], _PATIENCE_SECONDS)
    return slot.job


def result(
    name: str,
    title: str,
    work: Callable[[Control], Result],
    *,
    basis: Basis = whole_scenario,
    details: Hashable = (),
) -> Result | None:
    """Return the work's result, or show its progress and return None. Raises what it raised."""
    job = ensure(name, lambda _job, control: work(control), basis, details)
    if job.cancelled:
        offer_restart(name, _("Cancelled."))
        return None
    if not job.future.done():
        show_progress(name, title, job)
        return None
    if job.timed_out:
        text.notice(_("This ran out of time, so it shows what was found until then."), "warning")
    finished: Result = job.future.result()
    return finished


def offer_restart(name: str, message: str) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        text.notice(message)
        st.button(_("Start again"), key=f"restart-{name}", on_click=drop, args=[name])


def show_progress(name: str, title: str, job: Job) -> None:
    """Follow a job, and run the page again when it has something new to show."""
    draft = job.draft

    @st.fragment(run_every=0.7)
    def follow() -> None:
        state.visit()
        if job.future.done() or job.draft is not draft:
            st.rerun()
        if job.cancelled:
            status = _("Stopping…")
        elif job.waiting:
            status = _("Waiting for other work to finish…")
        elif not job.share_done and warm_up.is_compiling():
            status = _("Setting up the solvers. This takes about a minute, once on each computer.")
        elif not job.share_done:
            status = _("{work}: getting ready…", work=title)
        else:
            status = _("{work}: {share}", work=title, share=percent(job.share_done, 0))
        with st.container(horizontal=True, vertical_alignment="center", key=f"progress-{name}"):
            st.progress(job.share_done, text.plain(status))
            st.button(_("Cancel"), key=f"cancel-{name}", on_click=job.cancel)

    follow()
