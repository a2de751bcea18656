"""The options for assumptions, limits and solving that most commands share."""

import csv
from collections.abc import Callable
from typing import Any, get_args

import click

from reliefplan.cli.inputs import input_options
from reliefplan.cli.output import warn
from reliefplan.cli.routing_options import apply_routing, routing_options
from reliefplan.model import Scenario
from reliefplan.model.settings import Aim, Behaviour, Method, Solver
from reliefplan.readers.checks.plausibility import out_of_reach
from reliefplan.storage.scenario_source import open_scenario


class Ids(click.ParamType):
    """Ids between commas. An id with a comma in it goes in double quotes."""

    name = "ID,ID"

    def convert(self, value: Any, param: Any, ctx: Any) -> tuple[str, ...]:
        cells = next(csv.reader([" ".join(value.splitlines())], skipinitialspace=True), [])
        return tuple(cell.strip() for cell in cells if cell.strip())


SETTINGS: dict[str, tuple[click.ParamType, str]] = {
    "aim": (click.Choice(get_args(Aim)), "Most need met, balanced, or centres sized [need]."),
    "tolerance": (click.FLOAT, "The share of the need that a balanced plan may give up [0.01]."),
    "reach-km": (click.FLOAT, "The farthest anyone walks for a full ration [24.14]."),
    "need": (click.FLOAT, "Units of supply that one person needs [1]."),
    "capacity-factor": (click.FLOAT, "A site's capacity for each person of its village [3]."),
    "unit-cost": (click.FLOAT, "Cost of one unit of capacity [20]."),
    "fixed-cost": (click.FLOAT, "Cost of opening any centre [0]."),
    "detour": (click.FLOAT, "Walk over straight line, when there is no matrix [1.3]."),
    "behaviour": (click.Choice(get_args(Behaviour)), "How people choose [equilibrium]."),
    "max-centre-capacity": (click.FLOAT, "Largest centre: leave out sites that hold more."),
    "max-centres": (click.INT, "Most centres that a plan may open."),
    "must-open": (Ids(), "Sites that every plan opens."),
    "exclude": (Ids(), "Sites that no plan opens."),
    "max-total-capacity": (click.FLOAT, "Stock on hand: the most that all centres may hold."),
    "max-uncovered": (click.FLOAT, "Only plans that leave at most this much uncovered."),
    "max-walk-km": (click.FLOAT, "For sized plans: the farthest from a village to its centre."),
    "solver": (click.Choice(get_args(Solver)), "How the equilibrium is found [exact]."),
    "steps": (click.INT, "Frank-Wolfe stops after this many steps [100]."),
    "flow-tolerance": (click.FLOAT, "Frank-Wolfe stops once no flow changes by this much."),
    "gap-tolerance": (click.FLOAT, "Frank-Wolfe stops once its relative gap is below this."),
    "method": (click.Choice(get_args(Method)), "How the front is found [auto]."),
    "time-limit": (click.FLOAT, "Seconds, after which the best front so far is given."),
    "max-evaluations": (click.INT, "Plans to score. With a seed, a search repeats exactly."),
    "seed": (click.INT, "Seed of the search [0]."),
    "currency": (click.STRING, "Label for money."),
    "unit": (click.STRING, "Label for a unit of supply, such as kits."),
    "kg-per-unit": (click.FLOAT, "Weight of a unit, to give stock in kilograms and tonnes."),
    "ration-days": (click.INT, "Give stock as WFP's general ration for this many days."),
}

Command = Callable[..., None]

json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON.")
budget_option = click.option("--budget", type=float, help="The most that a plan may cost.")
open_option = click.option("--open", "picked", type=Ids(), help="Use the plan with these sites.")


def scenario_options(command: Command) -> Command:
    """Add the reading options, as `inputs`, those for `routing`, and an option for each setting."""
    for flag, (kind, description) in reversed(SETTINGS.items()):
        command = click.option(f"--{flag}", type=kind, help=description)(command)
    return input_options(routing_options(command))


def given(settings: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in settings.items() if value is not None}


def scenario_from(
    area: str, inputs: dict[str, Any], routing: dict[str, Any], **settings: Any
) -> Scenario:
    """Open AREA. Options that were given override what a scenario file holds."""
    scenario, notes = open_scenario(area, **inputs)
    for note in notes:
        warn(note)
    scenario, notes = apply_routing(scenario.with_settings(**given(settings)), routing), []
    if scenario.assumptions.behaviour == "equilibrium":
        notes += map(str, out_of_reach(scenario.problem))
    for name, aim in ("max_walk_km", "sized"), ("tolerance", "balanced"):
        if settings.get(name) is not None and scenario.goal.aim != aim:
            notes.append(f"--{name.replace('_', '-')} has no effect without --aim {aim}.")
    for note in notes:
        warn(note)
    return scenario


def warn_of_unused_aim(scenario: Scenario) -> None:
    if scenario.goal.aim != "need":
        warn(f"This uses the sites' given capacities. For the aim {scenario.goal.aim}, use plan.")


def require_budget(scenario: Scenario, alternative: str = "") -> None:
    if scenario.budget is None:
        raise click.UsageError(f"Give a budget with --budget{alternative}.")
