"""Solving for whatever an export shows beside the plan."""

import contextlib
from dataclasses import replace

from reliefplan import exports
from reliefplan.aims import aim_behind
from reliefplan.aims.definition import waiting
from reliefplan.aims.offers import offer_for
from reliefplan.exports import Report
from reliefplan.model import NoPlanError
from reliefplan.optimise.control import Control
from reliefplan.planning import questions
from reliefplan.planning.fronts import whole_front
from reliefplan.planning.usual_walk import curve_scenario
from reliefplan.presentation.text.round_text import since_last_round


def export_bytes(report: Report, extension: str, table: str, control: Control) -> bytes:
    """Complete a report as far as this format needs, and return the file's content."""
    report = replace(report, ask=waiting(control), changes=since_last_round(report.outcome))
    scenario, plan = report.outcome.scenario, report.outcome.plan
    if exports.shows_front(extension, table):
        stage = control.stage(0, 0.5)
        if not aim_behind(plan).has_front:
            with contextlib.suppress(NoPlanError):  # picked sites may break limits that none meet
                question = questions.walk_curve(curve_scenario(scenario, report.outcome.flows))
                report = replace(report, curve=question.answer(stage))
        elif report.front is None:
            report = replace(report, front=whole_front(scenario, stage))
    if extension == exports.BRIEFING:
        report = replace(report, offer=offer_for(report.outcome, waiting(control.stage(0.5, 1))))
    return exports.render(report, extension, table)
