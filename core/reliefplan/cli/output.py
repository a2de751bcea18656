"""Results go to standard output; warnings go to standard error."""

import json
import re
from typing import Any

import click

from reliefplan.presentation.tables.table import Table

_CONTROL_CHARACTERS = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")


def say(text: str = "", *, err: bool = False) -> None:
    """Print text that may hold users' names, without letting them steer the terminal."""
    click.echo(_CONTROL_CHARACTERS.sub(" ", text), err=err)


def warn(text: str) -> None:
    say(f"Warning: {text}", err=True)


def print_json(data: Any) -> None:
    click.echo(json.dumps(data, allow_nan=False))


def print_table(table: Table) -> None:
    table = table.for_reading()
    rows = [*table.rows, *filter(None, [table.total])]
    lines = [[cell.replace("\n", " ") for cell in row] for row in rows]
    lines.insert(0, table.headings)
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    pads = [str.ljust if column.kind == "text" else str.rjust for column in table.columns]
    padded = (
        "  ".join(pad(cell, width) for pad, cell, width in zip(pads, line, widths, strict=True))
        for line in lines
    )
    say("\n".join(line.rstrip() for line in padded))
