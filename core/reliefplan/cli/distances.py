"""`reliefplan distances`: the walks as the grid that `--distances` reads."""

import csv
import io
from pathlib import Path
from typing import Any

import click
import numpy as np

from reliefplan.cli.inputs import input_options
from reliefplan.cli.options import given, setting_option
from reliefplan.cli.output import say, warn
from reliefplan.cli.routing_options import routed_as_read, routing_options
from reliefplan.language import _
from reliefplan.model import Problem
from reliefplan.presentation.text.route_text import source_sentence
from reliefplan.readers.source import MOST_BYTES, MOST_MEGABYTES
from reliefplan.storage.atomic import write_atomically
from reliefplan.storage.scenario_source import open_scenario
from reliefplan.walks import walks_of

_SITES_AT_A_TIME = 200


@click.command()
@click.argument("area")
@click.option(
    "--out",
    required=True,
    type=click.Path(path_type=Path),
    metavar="FILE.csv",
    help="The file to write.",
)
@input_options
@routing_options
@setting_option("reach_km")
@setting_option("max_walk_km")
@setting_option("detour")
def distances(
    area: str, out: Path, inputs: dict[str, Any], routing: dict[str, Any], **settings: Any
) -> None:
    """Write the walks in km, with a row for each village and a column for each site."""
    if out.suffix.lower() != ".csv":
        raise click.BadParameter("give a name that ends in .csv.", param_hint="--out")
    scenario, reading = open_scenario(area, **inputs)
    for note in reading.warnings:
        warn(note)
    scenario = routed_as_read(scenario.with_settings(**given(settings)), reading, routing)
    if scenario.area.routes is None:
        say(source_sentence(scenario.area), err=True)
    write_atomically(out, content := _grid(scenario.problem))
    if len(content) > MOST_BYTES:
        warn(_("{file} is over {most} MB, too large to read back.", file=out, most=MOST_MEGABYTES))
    say(str(out))


def _grid(problem: Problem) -> bytes:
    area, walks = problem.area, walks_of(problem)
    # Text is held by village, as a region's table of numbers would take gigabytes.
    rows: list[list[str]] = [[] for _village in area.villages]
    for first in range(0, len(area.sites), _SITES_AT_A_TIME):
        block = walks.to_sites(np.arange(first, min(first + _SITES_AT_A_TIME, len(area.sites))))
        for row, km in zip(rows, block, strict=True):
            cells = np.full(len(km), "", object)
            # Four decimals, since with three a reader could take the point for thousands.
            cells[np.isfinite(km)] = [f"{each:.4f}" for each in km[np.isfinite(km)].tolist()]
            row.append(",".join(cells))
    lines = [_labels(["km", *area.site_index])]
    lines += [
        ",".join([_labels([id_]), *row]) for id_, row in zip(area.village_index, rows, strict=True)
    ]
    return "\r\n".join([*lines, ""]).encode("utf-8-sig")


def _labels(ids: list[str]) -> str:
    line = io.StringIO()
    # A space of no width keeps a spreadsheet from running an id as a formula. Unlike the usual
    # apostrophe, it is dropped when the grid is read back.
    cells = ("\u200b" + each if each.lstrip()[:1] in "=+-@" else each for each in ids)
    csv.writer(line).writerow(cells)
    return line.getvalue().removesuffix("\r\n")
