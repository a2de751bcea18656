"""The options for assumptions, limits and solving that most commands share."""

import csv
from collections.abc import Callable, Mapping
from typing import Any

import click

from reliefplan.aims import MOST_NEED_MET, aim_of
from reliefplan.aims.settings_in_use import of_other_aims
from reliefplan.cli.inputs import input_options
from reliefplan.cli.output import warn
from reliefplan.cli.routing_options import routed_as_read, routing_options
from reliefplan.model import Scenario
from reliefplan.model.declaration import MONEY, SHARE, SUPPLY, Choice, Number, SiteIds, Switch
from reliefplan.model.earlier_round import WAYS
from reliefplan.model.rations import Commodities, Commodity
from reliefplan.model.scenario import PART_OF_SETTING, SETTINGS
from reliefplan.presentation.text.words import with_unit
from reliefplan.readers.checks.plausibility import out_of_reach
from reliefplan.readers.findings import flag_of
from reliefplan.readers.rations import read_ration
from reliefplan.storage.input_files import read_input
from reliefplan.storage.scenario_source import open_scenario


class Ids(click.ParamType):
    """Ids between commas. An id with a comma in it goes in double quotes."""

    name = "ID,ID"

    def convert(self, value: Any, param: Any, ctx: Any) -> tuple[str, ...]:
        cells = next(csv.reader([" ".join(value.splitlines())], skipinitialspace=True), [])
        return tuple(cell.strip() for cell in cells if cell.strip())


class RationFile(click.ParamType):
    name = "FILE"

    def convert(self, value: Any, param: Any, ctx: Any) -> tuple[Commodity, ...]:
        return read_ration(read_input(value))


Command = Callable[..., None]


def type_of(name: str) -> click.ParamType:
    match SETTINGS[name].kind:
        case Number(whole=whole):
            return click.INT if whole else click.FLOAT
        case Choice(labels=labels):
            return click.Choice(list(labels))
        case SiteIds():
            return Ids()
        case Switch():
            return click.BOOL
        case Commodities():
            return RationFile()
    return click.STRING


def setting_option(name: str) -> Callable[[Command], Command]:
    """Return the option of a setting. Unless it is given, it leaves a scenario file's value."""
    declared, flag = SETTINGS[name], flag_of(name)
    unit = {SUPPLY: "units", MONEY: "", SHARE: "0 to 1"}.get(declared.unit, declared.unit)
    description = f"{with_unit(declared.label, unit)}. {declared.help}"
    if isinstance(declared.kind, Switch):
        return click.option(f"{flag}/--no-{flag[2:]}", default=None, help=description)
    if (default := declared.default) not in (None, "", ()):
        description += f" [{default:.4g}]" if isinstance(default, float) else f" [{default}]"
    return click.option(flag, type=type_of(name), help=description)


json_option = click.option("--json", "as_json", is_flag=True, help="Print JSON.")
budget_option = setting_option("budget")
open_option = click.option("--open", "picked", type=Ids(), help="Use the plan with these sites.")
way_option = click.option(
    "--way",
    type=click.Choice(list(WAYS)),
    help="After an update: keep last round's centres, add the fewest to them, or choose afresh.",
)


def scenario_options(command: Command) -> Command:
    """Add the reading options, as `inputs`, those for `routing`, and an option for each setting."""
    for name in reversed(PART_OF_SETTING):
        command = setting_option(name)(command)
    return input_options(routing_options(command))


def given(settings: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in settings.items() if value is not None}


def scenario_from(
    area: str,
    inputs: dict[str, Any],
    routing: dict[str, Any],
    way: str | None = None,
    **settings: Any,
) -> Scenario:
    """Open AREA. Options that were given override what a scenario file holds."""
    scenario, reading = open_scenario(area, **inputs)
    for note in reading.warnings:
        warn(note)
    scenario = scenario if way is None else scenario.with_way(way)
    scenario = routed_as_read(scenario.with_settings(**given(settings)), reading, routing)
    notes: list[str] = []
    if scenario.assumptions.behaviour == "equilibrium":
        notes += map(str, out_of_reach(scenario.problem))
    for name, aim in of_other_aims(scenario).items():
        if settings.get(name) not in (None, False):
            notes.append(f"{flag_of(name)} has no effect without {as_options(aim.chosen_by)}.")
    for note in notes:
        warn(note)
    return scenario


def as_options(settings: Mapping[str, Any]) -> str:
    return " ".join(
        flag_of(name) if value is True else f"{flag_of(name)} {value}"
        for name, value in settings.items()
        if value
    )


def warn_of_unused_aim(scenario: Scenario) -> None:
    if aim_of(scenario) is not MOST_NEED_MET:
        warn(f"This uses the sites' given capacities. For the aim {scenario.goal.aim}, use plan.")


def require_budget(scenario: Scenario, alternative: str = "") -> None:
    if not scenario.has_amount:
        stock = "a stock with --stock-tonnes or --max-total-capacity"
        raise click.UsageError(f"Give a budget with --budget{alternative}, or {stock}.")
