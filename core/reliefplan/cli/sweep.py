"""The `sweep` command."""

from pathlib import Path
from typing import Any

import click

from reliefplan.cli import options
from reliefplan.cli.output import print_json, print_table, say, warn
from reliefplan.cli.progress import progress_bar
from reliefplan.cli.routing_options import apply_routing
from reliefplan.model import InputError, NoPlanError, Scenario
from reliefplan.model.scenario import PART_OF_SETTING, SETTINGS
from reliefplan.readers.findings import flag_of
from reliefplan.storage.scenario_source import open_split
from reliefplan.sweep.folder import summary
from reliefplan.sweep.running import run_sweep
from reliefplan.sweep.tasks import tasks_for


def _varied(ctx: click.Context, param: click.Parameter, given: tuple[str, ...]) -> dict[str, list]:
    varied: dict[str, list] = {}
    for each in given:
        name, _equals, values = each.partition("=")
        name = name.strip("- ").replace("-", "_")
        if name not in PART_OF_SETTING or not values.strip(", "):
            known = ", ".join(flag_of(each)[2:] for each in PART_OF_SETTING)
            raise click.BadParameter(
                f"{each} is not of the form OPTION=V,V, as in reach-km=10,20. "
                f"The options are {known}."
            )
        if name == "ration" or (SETTINGS[name].changes == "plans" and name != "max_uncovered"):
            flag = flag_of(name)[2:]
            raise click.BadParameter(f"a sweep solves fronts, and {flag} does not change them.")
        kind = options.type_of(name)
        varied.setdefault(name, []).extend(
            kind.convert(value.strip(), param, ctx) for value in values.split(",") if value.strip()
        )
    return {name: list(dict.fromkeys(values)) for name, values in varied.items()}


def _areas(
    area: str, column: str | None, inputs: dict[str, Any], routing: dict[str, Any], **settings: Any
) -> list[tuple[str, Scenario]]:
    if column is None:
        return [(Path(area).stem, options.scenario_from(area, inputs, routing, **settings))]
    parts = open_split(area, column, **inputs)
    for note in dict.fromkeys(note for _scenario, notes in parts.values() for note in notes):
        warn(note)
    return [
        (name, apply_routing(each.with_settings(**options.given(settings)), routing))
        for name, (each, _) in parts.items()
    ]


@click.command()
@click.argument("areas", metavar="AREA...", nargs=-1, required=True)
@click.option(
    "--vary",
    metavar="OPTION=V,V",
    multiple=True,
    callback=_varied,
    help="Values to try. Repeat it to try every combination.",
)
@click.option("--split-by", metavar="COLUMN", help="Make one area of each value in this column.")
@click.option(
    "--out",
    required=True,
    type=click.Path(file_okay=False, path_type=Path),
    help="The folder for the fronts and summary.csv.",
)
@click.option("--scheduler", metavar="ADDRESS", help="Solve on this Dask cluster.")
@options.json_option
@options.scenario_options
def sweep(
    areas: tuple[str, ...],
    vary: dict[str, list],
    split_by: str | None,
    out: Path,
    scheduler: str | None,
    as_json: bool,
    **settings: Any,
) -> None:
    """Solve areas × settings into a folder. Run it again to resume."""
    tasks = tasks_for([part for area in areas for part in _areas(area, split_by, **settings)], vary)
    with progress_bar("Sweeping", "Stopped. Run the same command again to resume.") as control:
        results, kept = run_sweep(tasks, out, scheduler, control, warn)
    table = summary(tasks, results)
    if as_json:
        print_json({"fronts": [dict(zip(table.headings, row, strict=True)) for row in table.rows]})
    else:
        print_table(table)
    say(f"{len(results)} of {len(tasks)} are in {out}; {kept} were there already.", err=True)
    statuses = [result["status"] for result in results.values()]
    if len(results) < len(tasks):
        raise click.exceptions.Exit(130)
    if refused := next((each for each in results.values() if each["status"] == "refused"), None):
        raise InputError(f"{statuses.count('refused')} could not be solved. {refused['message']}")
    if set(statuses) == {"no plan"}:
        raise NoPlanError(next(iter(results.values()))["message"])
