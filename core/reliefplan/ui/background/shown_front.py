"""The front that a page shows, solved in the background if need be."""

import contextlib
from dataclasses import dataclass

import streamlit as st

from reliefplan.aims.settings_in_use import lacks_price
from reliefplan.language import _
from reliefplan.model import Front, NoPlanError, ReliefplanError, Scenario
from reliefplan.model.limits import allowed_sites
from reliefplan.optimise import is_for_search, merged
from reliefplan.optimise.control import Control
from reliefplan.planning import fronts
from reliefplan.presentation.text import sentences
from reliefplan.storage.cache_keys import front_key
from reliefplan.ui.background import jobs
from reliefplan.ui.background.pool import Job

_SITES_WORTH_A_DRAFT = 24


@dataclass
class _Found:
    """All that a visitor's searches have found for one front, whichever budget each was for."""

    key: str
    front: Front | None = None
    is_improving: bool = False

    def add(self, front: Front) -> Front:
        self.front = front if self.front is None else merged(front, self.front)
        return self.front


def _found(scenario: Scenario) -> _Found:
    name, key = f"found-{scenario.assumptions.behaviour}", front_key(scenario)
    if name not in st.session_state or st.session_state[name].key != key:
        st.session_state[name] = _Found(key)
    found: _Found = st.session_state[name]
    return found


def priced(scenario: Scenario) -> Scenario:
    """Return the scenario, or raise NoPlanError if its plan would need a price that nobody gave."""
    if lacks_price(scenario):
        raise NoPlanError(
            _("Give the price of the supply, on the left. If it costs you nothing, type 0.")
        )
    return scenario


def is_improving(scenario: Scenario) -> bool:
    """Return whether the front that was last shown is still a draft."""
    return _found(fronts.stock_as_budget(scenario)).is_improving


def whole_front(scenario: Scenario) -> Front | None:
    """Return the front, or show progress and return None. Raises if the limits allow no plan."""
    scenario = fronts.stock_as_budget(priced(scenario))
    return fronts.stored_front(scenario) or _solved(scenario, at_budget=False, drafts=False)


def front_for_budget(scenario: Scenario, *, drafts: bool = False) -> Front | None:
    """The same, but a search spends its effort at the budget, and may show `drafts` meanwhile."""
    scenario = fronts.stock_as_budget(priced(scenario))
    found = _found(scenario)
    found.is_improving = False
    if (front := fronts.stored_for_budget(scenario)) is not None:
        return (
            front if front.status == "proven" or found.front is None else merged(front, found.front)
        )
    given = scenario.problem, scenario.limits, scenario.solving
    at_budget = (
        scenario.budget is not None and scenario.solving.method == "auto" and is_for_search(*given)
    )
    return _solved(scenario, at_budget=at_budget, drafts=drafts)


def _solved(scenario: Scenario, *, at_budget: bool, drafts: bool) -> Front | None:
    behaviour, found = scenario.assumptions.behaviour, _found(scenario)
    name = "front-at-budget" if at_budget else f"front-{behaviour}"
    job = jobs.ensure(
        name,
        lambda job, control: _solve(scenario, at_budget, found, job, control),
        lambda current: _basis(
            current if at_budget else current.with_settings(behaviour=behaviour)
        ),
        details=(found.key, scenario.budget if at_budget else None),
    )
    if not job.future.done():
        found.is_improving = True
        draft = found.front if drafts else None
        jobs.show_progress(
            name, _("Improving this first answer") if draft else _("Finding plans"), job
        )
        return draft
    front: Front = job.future.result()
    if front.status != "proven" and (job.cancelled or job.timed_out):
        jobs.offer_restart(name, _("Stopped early. These are the plans found so far."))
    return front


def _basis(scenario: Scenario) -> str:
    """A stock that only picks a plan from the front is no reason to solve it again."""
    with contextlib.suppress(ReliefplanError):
        scenario = fronts.stock_as_budget(scenario)
    return front_key(scenario)


def _solve(scenario: Scenario, at_budget: bool, found: _Found, job: Job, control: Control) -> Front:
    many_sites = allowed_sites(scenario.problem, scenario.limits).sum() >= _SITES_WORTH_A_DRAFT
    if found.front is None and many_sites and not sentences.uses_frank_wolfe(scenario):
        job.draft = draft = found.add(fronts.first_answer(scenario, control.stage(0, 0.02)))
        if control.stopped:
            return draft
    rest = control.stage(0.02, 1)
    if at_budget:
        return found.add(fronts.front_for_budget(scenario, rest, found.front))
    front = fronts.whole_front(scenario, rest)
    return front if front.status == "proven" else found.add(front)
