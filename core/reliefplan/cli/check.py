"""`reliefplan check`: what was understood of a file, without solving anything."""

from collections.abc import Sequence
from dataclasses import asdict, fields, replace
from typing import Any

import click

from reliefplan.cli.inputs import input_options
from reliefplan.cli.output import print_json, print_table, say, warn
from reliefplan.cli.routing_options import routed_as_read, routing_options
from reliefplan.exports.results_json import people_json
from reliefplan.language import _
from reliefplan.model import Area, InputError, Site
from reliefplan.presentation.tables.table import Column, Table
from reliefplan.presentation.text.caveats import people_notes
from reliefplan.readers import ReadOptions, Source
from reliefplan.readers.areas import skipped_warnings, too_many_sites
from reliefplan.readers.checks.area_summary import (
    capacity_sentence,
    place_sentence,
    sites_sentence,
    size_sentence,
)
from reliefplan.readers.checks.plausibility import out_of_reach
from reliefplan.readers.findings import Finding
from reliefplan.readers.grids.totals import totals_lines
from reliefplan.readers.list_reader import sites_alone
from reliefplan.readers.lists import agreed_skips, sites_of
from reliefplan.readers.places.required_columns import NoPeople
from reliefplan.storage.scenario_source import inspect_scenario, people_files

_PLACES_SHOWN = 20


@click.command()
@click.argument("file", required=False)
@input_options
@routing_options
@click.option("--json", "as_json", is_flag=True, help="Print the villages and warnings as JSON.")
def check(file: str | None, inputs: dict[str, Any], routing: dict[str, Any], as_json: bool) -> None:
    """Show how a village list or a scenario is read, and what looks wrong in it.

    With --sites and no FILE, show a list of sites on its own.
    """
    if file is not None:
        _check_area(file, inputs, routing, as_json)
    elif "people" in inputs and "boundary" in inputs:
        _check_area(str(inputs.pop("people")), inputs, routing, as_json)
    elif "sites" in inputs:
        _check_sites(inputs, as_json)
    else:
        raise click.UsageError("Missing argument 'FILE'.")


def _check_area(file: str, inputs: dict[str, Any], routing: dict[str, Any], as_json: bool) -> None:
    try:
        scenario, reading = inspect_scenario(file, **inputs)
    except NoPeople as error:
        hint = _("If these are candidate sites, see them with: check --sites FILE")
        people = _("If their people are in a table or a population grid, add: --people FILE")
        raise InputError(f"{error}\n{people}\n{hint}") from error
    area, scenario = reading.area, routed_as_read(scenario, reading, routing)
    doubts = [*too_many_sites(area.name, area.sites), *out_of_reach(scenario.problem)]
    warnings = [*reading.warnings, *map(str, doubts)]
    totals = totals_lines(area.estimate.districts if area.estimate else ())
    notes = [*reading.account, *totals, *people_notes(area), *_capacity_note(area.sites)]
    if as_json:
        print_json(
            {
                "villages": [asdict(village) for village in area.villages],
                "sites": [asdict(site) for site in area.sites],
                "warnings": warnings,
                "notes": notes,
                "left_out": [asdict(row) for row in area.left_out],
                "districts": [asdict(column) for column in area.districts],
                **people_json(area),
            }
        )
    else:
        summary = f"{size_sentence(area)} {place_sentence(area)}".strip()
        _show([*notes, summary], _village_table(area))
    for warning in warnings:
        warn(warning)


def _check_sites(inputs: dict[str, Any], as_json: bool) -> None:
    known = {each.name for each in fields(ReadOptions)}
    options = ReadOptions(**{name: value for name, value in inputs.items() if name in known})
    # With no villages, the options without "site" in their name can only mean the sites.
    options = replace(
        options,
        site_sheet=options.site_sheet or options.sheet,
        site_columns=options.site_columns or options.columns,
    )
    source = Source.from_path(inputs["sites"])
    places = sites_alone(
        source, people_files(inputs).boundary, options, has_distances="distances" in inputs
    )
    places.check_ids(places.entries)
    warnings = [*skipped_warnings(agreed_skips([places], options)), *map(str, places.findings)]
    sites = sites_of(places.usable, options)
    notes = [*places.account, *_capacity_note(sites)]
    if as_json:
        listed = [asdict(site) for site in sites]
        print_json({"villages": [], "sites": listed, "warnings": warnings, "notes": notes})
    else:
        _show([*notes, sites_sentence(sites)], _site_table(sites))
    for warning in warnings:
        warn(warning)


def _capacity_note(sites: Sequence[Site]) -> list[str]:
    sentence = capacity_sentence(sites)
    return [str(Finding(sentence, "site_capacity", "5000"))] if sentence else []


def _show(lines: list[str], table: Table) -> None:
    say("\n".join([*lines, ""]))
    print_table(table.head(_PLACES_SHOWN))
    if len(table.rows) > _PLACES_SHOWN:
        say(_("These are the first {count}; --json gives all.", count=_PLACES_SHOWN))


def _site_table(sites: Sequence[Site]) -> Table:
    columns = [
        Column(_("Id")),
        Column(_("Name")),
        Column(_("Capacity"), "amount"),
        Column(_("Cost"), "amount"),
        Column(_("Latitude"), "precise"),
        Column(_("Longitude"), "precise"),
    ]
    return Table(
        columns, [[s.id, s.name, s.capacity, s.cost, s.latitude, s.longitude] for s in sites]
    )


def _village_table(area: Area) -> Table:
    columns = [
        Column(_("Id")),
        Column(_("Name")),
        Column(_("People"), "amount"),
        Column(_("Latitude"), "precise"),
        Column(_("Longitude"), "precise"),
    ]
    return Table(columns, [list(vars(village).values()) for village in area.villages])
