"""The front and the plan that a page shows, solved in the background if need be."""

from dataclasses import replace

from reliefplan.analysis.evaluation import shown_outcome
from reliefplan.analysis.measures import Outcome
from reliefplan.language import _
from reliefplan.model import Front, Scenario
from reliefplan.model.limits import allowed_sites
from reliefplan.optimise import find_front
from reliefplan.optimise.control import Control
from reliefplan.planning.fronts import stored_front, whole_front
from reliefplan.presentation.text import sentences
from reliefplan.storage.front_file import front_key
from reliefplan.ui import state
from reliefplan.ui.background import jobs
from reliefplan.ui.background.pool import Job

_SITES_WORTH_A_DRAFT = 24
_DRAFT_SECONDS = 1.5


def front_for(scenario: Scenario, *, drafts: bool = False) -> Front | None:
    """Return the front, or show progress and return None, or a first draft if `drafts`.

    Raises if the limits clash or allow no plan.
    """
    if (front := stored_front(scenario)) is not None:
        return front
    behaviour = scenario.assumptions.behaviour
    name = f"front-{behaviour}"
    job = jobs.ensure(
        name,
        lambda job, control: _solve(scenario, job, control),
        lambda current: jobs.any_budget(current).with_settings(behaviour=behaviour),
        details=front_key(scenario),
    )
    if not job.future.done():
        title = _("Improving this first answer") if drafts and job.draft else _("Finding plans")
        jobs.show_progress(name, title, job)
        return job.draft if drafts else None
    if job.future.cancelled():
        jobs.offer_restart(name, _("Cancelled."))
        return None
    found: Front = job.future.result()
    if found.status != "proven" and (job.cancelled or job.timed_out):
        jobs.offer_restart(name, _("Stopped early. These are the plans found so far."))
    return found


def _solve(scenario: Scenario, job: Job, control: Control) -> Front:
    problem, limits = scenario.problem, scenario.limits
    many_sites = allowed_sites(problem, limits).sum() >= _SITES_WORTH_A_DRAFT
    if many_sites and not sentences.uses_frank_wolfe(scenario):
        quick = replace(scenario.solving, method="search", time_limit=_DRAFT_SECONDS)
        job.draft = find_front(problem, limits, quick, control.stage(0, 0.02))
        if control.stopped:
            return job.draft
    front = whole_front(scenario, control.stage(0.02, 1))
    if job.draft is not None and control.stopped and front.evaluations < job.draft.evaluations:
        return job.draft
    return front


def current_outcome(front: Front | None) -> Outcome | None:
    """Return the visitor's own plan if it is shown, or else the front's. Raises NoPlanError."""
    work = state.workspace()
    picked = work.picked if work.showing_picked else None
    return shown_outcome(work.scenario, picked, front, work.far_km) if picked or front else None


def outcome_on_the_map() -> Outcome | None:
    """Return the plan that the Explore page shows, solving for it only if that is needed."""
    work = state.workspace()
    return current_outcome(None if work.showing_picked else front_for(work.scenario))
