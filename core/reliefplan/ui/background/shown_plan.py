"""The plan that the pages show: the visitor's own, or the one for the aim and the budget."""

from concurrent.futures import FIRST_COMPLETED, wait
from typing import TypeVar

from reliefplan.aims import aim_of, kept_centres
from reliefplan.aims.definition import Ask
from reliefplan.aims.plans import completed, picked_plan
from reliefplan.analysis.evaluation import choose, flows_of, outcome_of, picked_outcome
from reliefplan.analysis.measures import Outcome
from reliefplan.language import _
from reliefplan.model import Front, Plan, Scenario
from reliefplan.planning.remembered import Question
from reliefplan.ui import state
from reliefplan.ui.background import jobs
from reliefplan.ui.background.pool import Job
from reliefplan.ui.background.shown_front import front_for_budget, is_improving, priced

Result = TypeVar("Result")

_WORTH_A_WAIT_SECONDS = 2.0
"""A commune's plan comes sooner, and a page that waits for it does not flicker."""
_AT_ONCE_SECONDS, _FIRST_ANSWER_SECONDS = 0.4, 1.0


def _whatever_the_aim(scenario: Scenario) -> str:
    return jobs.whole_scenario(scenario.with_defaults("aim"))


def start(name: str, question: Question[Result], basis: jobs.Basis = _whatever_the_aim) -> Job:
    return jobs.ensure(name, lambda _job, control: question.answer(control), basis, question.key)


def answer(
    name: str,
    title: str,
    question: Question[Result],
    *,
    basis: jobs.Basis = _whatever_the_aim,
    patient: bool = False,
) -> Result | None:
    """Return the answer, or show its progress and return None. Raises what the work raised."""
    if (found := question.at_hand()) is not None:
        return found
    if patient:
        wait([start(name, question, basis).future], _WORTH_A_WAIT_SECONDS)
    return jobs.result(name, title, question.answer, basis=basis, details=question.key)


def asking(title: str) -> Ask:
    """Return the way to ask that shows progress, and gives None until there is an answer."""
    return lambda question: answer(question.name, title, question, patient=True)


def current_outcome(front: Front | None, *, drafts: bool = False) -> Outcome | None:
    """Return the plan to show. With `drafts`, a first answer stands in while it is sought.

    Raises NoPlanError.
    """
    work = state.workspace()
    scenario = work.scenario
    if work.showing_picked or not aim_of(scenario).has_front:  # or else the front has asked
        priced(scenario)
    if work.showing_picked:
        flows = flows_of(
            scenario,
            completed(scenario, picked_plan(work.picked, work.picked_stocks, work.picked_register)),
        )
        return picked_outcome(scenario, flows, front, work.far_km)
    if (keeping := kept_centres.question(scenario)) is not None:
        kept = answer(keeping.name, _("Restocking the centres"), keeping, patient=True)
        return None if kept is None else outcome_of(scenario, kept, work.far_km)
    aim, plan = aim_of(scenario), None
    if aim.has_front:
        if front is None:
            return None
        plan = choose(scenario, front)
    is_settled = plan is None or not is_improving(scenario)
    if is_settled and (question := aim.solver(scenario, plan)) is not None:
        title = _(aim.progress_title)
        if drafts and plan is None and (plan := _first_answer(scenario, question)) is not None:
            title = _("Improving this first answer")
        found = answer(question.name, title, question, patient=aim.has_front or plan is None)
        plan = found or (plan if drafts else None)
    return None if plan is None else outcome_of(scenario, plan, work.far_km)


def _first_answer(scenario: Scenario, question: Question[Plan]) -> Plan | None:
    """Return a plan found in a second, unless the real one comes at once. Full sites take long."""
    if question.at_hand() or wait([start(question.name, question).future], _AT_ONCE_SECONDS).done:
        return None
    quick = aim_of(scenario).solver(scenario.with_settings(time_limit=_FIRST_ANSWER_SECONDS), None)
    assert quick is not None
    future, job = start("first-answer", quick).future, start(question.name, question)
    # A change of the job's draft makes its progress bar run the page again.
    future.add_done_callback(lambda done: setattr(job, "draft", done))
    wait([future, job.future], _WORTH_A_WAIT_SECONDS, FIRST_COMPLETED)
    return future.result() if future.done() and not future.exception() else None


def is_draft() -> bool:
    """Return whether the plan on the screen is a first answer that is still being improved."""
    scenario = state.current_scenario()
    if (aim := aim_of(scenario)).has_front:
        return is_improving(scenario)
    return (question := aim.solver(scenario, None)) is not None and jobs.is_running(question.name)


def outcome_on_the_map() -> Outcome | None:
    """Return the plan that the Explore page shows, solving for a front only if that is needed."""
    work = state.workspace()
    needs_front = aim_of(work.scenario).has_front and not work.showing_picked
    return current_outcome(front_for_budget(work.scenario) if needs_front else None)
