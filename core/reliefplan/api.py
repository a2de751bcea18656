"""The functions that `reliefplan` exports. The command line and notebooks call the same ones."""

import os
import warnings
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from reliefplan import exports
from reliefplan.analysis import comparison
from reliefplan.analysis.alternatives import USUAL_TOLERANCE, find_alternatives
from reliefplan.analysis.evaluation import (
    choose,
    required_budget,
    shown_outcome,
)
from reliefplan.analysis.sensitivity import (
    THESIS_VALUES,
    Sensitivity,
    sensitivity_of,
    solve_variants,
)
from reliefplan.analysis.stress import USUAL_DRAWS, USUAL_ERROR, Stress, stress_plan
from reliefplan.language import LANGUAGES, _, speaking
from reliefplan.model import Front, Plan, Scenario
from reliefplan.model.values import check_choice
from reliefplan.optimise.control import Control
from reliefplan.optimise.one_budget.near_best import Alternatives
from reliefplan.planning.fronts import front_at_hand, whole_front
from reliefplan.storage.atomic import write_atomically
from reliefplan.storage.scenario_source import open_scenario

FilePath = str | os.PathLike[str]


def load(
    area: FilePath,
    *,
    sites: FilePath | None = None,
    distances: FilePath | None = None,
    **reading: Any,
) -> Scenario:
    """Open a bundled area by name, a village list or a scenario file.

    `reading` takes the options of docs/input.md, such as `sheet` or `skip_bad_rows`. What the
    reader wants you to check comes as a UserWarning. Raises InputError.
    """
    scenario, notes = open_scenario(area, sites=sites, distances=distances, **reading)
    for note in notes:
        warnings.warn(note, stacklevel=2)
    return scenario


def solve(scenario: Scenario, *, control: Control | None = None) -> Front:
    """Return the front of cost against uncovered need, within the limits, whatever the budget.

    Raises NoPlanError if the limits allow no plan, and InputError if they clash.
    """
    front = whole_front(scenario, control or Control())
    return front.leaving_at_most(scenario.limits.max_uncovered)


def plan_for_budget(scenario: Scenario, *, control: Control | None = None) -> Plan:
    """Return the front's plan for the scenario's budget. Raises NoPlanError if none fits."""
    required_budget(scenario)
    return choose(scenario, whole_front(scenario, control or Control()))


def compare(scenario: Scenario, *, control: Control | None = None) -> comparison.Comparison:
    """Score each behaviour's plan for the budget, and the cautious plan, under both."""
    required_budget(scenario)
    control = control or Control()
    fronts = _both_fronts(scenario, control.stage(0, 0.8))
    return comparison.compare_plans(scenario, *fronts, control.stage(0.8, 1))


def gain_curve(scenario: Scenario, *, control: Control | None = None) -> comparison.GainCurve:
    """Return what planning for the equilibrium gains, budget by budget."""
    control = control or Control()
    fronts = _both_fronts(scenario, control.stage(0, 0.8))
    return comparison.gain_curve(scenario, *fronts, control.stage(0.8, 1))


def _both_fronts(scenario: Scenario, control: Control) -> tuple[Front, Front]:
    if_equilibrium, if_nearest = comparison.under_both(scenario)
    return (
        whole_front(if_equilibrium, control.stage(0, 0.5)),
        whole_front(if_nearest, control.stage(0.5, 1)),
    )


def alternatives(
    scenario: Scenario, *, tolerance: float = USUAL_TOLERANCE, control: Control | None = None
) -> Alternatives:
    """Find simpler or fairer plans that leave at most `tolerance` of the need more uncovered."""
    control = control or Control()
    best = plan_for_budget(scenario, control=control.stage(0, 0.5))
    return find_alternatives(scenario, best, tolerance, control.stage(0.5, 1))


def sensitivity(
    scenario: Scenario,
    experiment: str,
    *,
    values: Sequence[float] | None = None,
    control: Control | None = None,
) -> Sensitivity:
    """Vary "travel_weight", "shortage_price", "capacity_factor" or "need".

    The values default to the thesis's. Those of "need" multiply the scenario's need.
    """
    check_choice(experiment, _("The experiment"), tuple(THESIS_VALUES))
    tried = THESIS_VALUES[experiment] if values is None else tuple(values)
    fronts = solve_variants(scenario, experiment, tried, whole_front, control or Control())
    return sensitivity_of(scenario, experiment, tried, fronts)


def stress(
    scenario: Scenario,
    open: Iterable[str],
    *,
    error: float = USUAL_ERROR,
    draws: int = USUAL_DRAWS,
    seed: int = 0,
    control: Control | None = None,
) -> Stress:
    """Try a plan with each centre lost, and with each population off by up to ± `error`."""
    return stress_plan(scenario, open, error, draws, seed, control or Control())


def export(
    scenario: Scenario,
    path: FilePath,
    *,
    open: Iterable[str] | None = None,
    table: str = "villages",
    language: str = "en",
    control: Control | None = None,
) -> None:
    """Write the plan for the budget, or the one given by `open`, in the extension's format.

    The formats are .html, .xlsx, .csv (which holds one `table`), .geojson, .kml, and .json for
    the scenario itself. Raises InputError or NoPlanError, and then writes nothing.
    """
    check_choice(language, _("The language"), tuple(LANGUAGES))
    target = Path(path)
    extension = exports.checked_extension(target, scenario, table)
    with speaking(language):
        if extension == exports.SCENARIO:
            content = exports.scenario_bytes(scenario)
        else:
            needs_front = open is None or exports.shows_front(extension, table)
            if open is None:
                required_budget(scenario)
            front = (
                whole_front(scenario, control or Control())
                if needs_front
                else front_at_hand(scenario)
            )
            report = exports.Report(shown_outcome(scenario, open, front), front)
            content = exports.render(report, extension, table)
    write_atomically(target, content)
