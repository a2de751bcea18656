"""`reliefplan check`: what was understood of a file, without solving anything."""

from dataclasses import asdict
from typing import Any

import click

from reliefplan.cli.inputs import input_options
from reliefplan.cli.output import print_json, print_table, say, warn
from reliefplan.language import _
from reliefplan.model import Area, Assumptions, Problem
from reliefplan.presentation.tables.table import Column, Table
from reliefplan.readers import Reading, ReadOptions, Source, read_onto
from reliefplan.readers.areas import inspect_area, too_many_sites
from reliefplan.readers.checks.area_summary import place_sentence, size_sentence
from reliefplan.readers.checks.plausibility import out_of_reach
from reliefplan.storage.bundled import TITLES, bundled_area
from reliefplan.storage.scenario_file import is_scenario, scenario_from_json

_VILLAGES_SHOWN = 20


@click.command()
@click.argument("file")
@input_options
@click.option("--json", "as_json", is_flag=True, help="Print the villages and warnings as JSON.")
def check(file: str, inputs: dict[str, Any], as_json: bool) -> None:
    """Show how a village list or a scenario is read, and what looks wrong in it."""
    reading, assumptions = _read(file, inputs)
    area = reading.area
    doubts = [*too_many_sites(area.name, area.sites), *out_of_reach(Problem(area, assumptions))]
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


def _read(file: str, inputs: dict[str, Any]) -> tuple[Reading, Assumptions]:
    paths = [inputs.pop(name, None) for name in ("sites", "distances")]
    sites, distances = (Source.from_path(path) if path else None for path in paths)
    options = ReadOptions(**inputs)
    if file.lower() in TITLES:
        return read_onto(bundled_area(file.lower()), sites, distances, options), Assumptions()
    source = Source.from_path(file)
    if is_scenario(source):
        scenario = scenario_from_json(source.data, source.name)
        return read_onto(scenario.area, sites, distances, options), scenario.assumptions
    return inspect_area(source, sites, distances, options), Assumptions()


def _village_table(area: Area) -> Table:
    columns = [
        Column(_("Id")),
        Column(_("Name")),
        Column(_("People"), "amount"),
        Column(_("Latitude"), "precise"),
        Column(_("Longitude"), "precise"),
    ]
    return Table(columns, [list(vars(village).values()) for village in area.villages])
