"""`reliefplan check`: what was understood of a file, without solving anything."""

from dataclasses import asdict
from typing import Any

import click

from reliefplan.cli.inputs import input_options
from reliefplan.cli.output import print_json, print_table, say, warn
from reliefplan.language import _
from reliefplan.model import Area
from reliefplan.presentation.tables.table import Column, Table
from reliefplan.readers.areas import too_many_sites
from reliefplan.readers.checks.area_summary import place_sentence, size_sentence
from reliefplan.readers.checks.plausibility import out_of_reach
from reliefplan.storage.scenario_source import inspect_scenario

_VILLAGES_SHOWN = 20


@click.command()
@click.argument("file")
@input_options
@click.option("--json", "as_json", is_flag=True, help="Print the villages and warnings as JSON.")
def check(file: str, inputs: dict[str, Any], as_json: bool) -> None:
    """Show how a village list or a scenario is read, and what looks wrong in it."""
    scenario, reading = inspect_scenario(file, **inputs)
    area = reading.area
    doubts = [*too_many_sites(area.name, area.sites), *out_of_reach(scenario.problem)]
    warnings = [*reading.warnings, *map(str, doubts)]
    if as_json:
        print_json(
            {
                "villages": [asdict(village) for village in area.villages],
                "sites": [asdict(site) for site in area.sites],
                "warnings": warnings,
            }
        )
    else:
        summary = f"{size_sentence(area)} {place_sentence(area)}".strip()
        say("\n".join([*reading.account, summary, ""]))
        print_table(_village_table(area).head(_VILLAGES_SHOWN))
        if len(area.villages) > _VILLAGES_SHOWN:
            say(_("These are the first {count}; --json gives all.", count=_VILLAGES_SHOWN))
    for warning in warnings:
        warn(warning)


def _village_table(area: Area) -> Table:
    columns = [
        Column(_("Id")),
        Column(_("Name")),
        Column(_("People"), "amount"),
        Column(_("Latitude"), "precise"),
        Column(_("Longitude"), "precise"),
    ]
    return Table(columns, [list(vars(village).values()) for village in area.villages])
