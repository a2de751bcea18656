"""The command line of a benchmark that is made of named rows."""

import argparse
import functools
import inspect
import platform
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path

from reliefplan.optimise.control import usable_cores
from reliefplan.planning.warm_up import load_solvers

Rows = Mapping[str, Callable[..., Iterator[str]]]
"""A row yields its lines. It may take the parsed options."""


def parser_for(module: str, description: str | None, rows: Rows) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(f"python -m {module}", description=description)
    parser.add_argument("rows", nargs="*", help=f"any of {', '.join(rows)}; all by default")
    parser.add_argument("--villages", type=Path, help="a village list for the rows of a region")
    return parser


def run_rows(parser: argparse.ArgumentParser, rows: Rows) -> None:
    """Print the rows that the command line names, or else all of them."""
    options = parser.parse_args()
    if unknown := [name for name in options.rows if name not in rows]:
        parser.error(f"no such row: {', '.join(unknown)}")
    say = functools.partial(print, flush=True)
    say(f"{platform.platform()}, Python {platform.python_version()}, {usable_cores()} cores")
    load_solvers()
    for name in options.rows or rows:
        row = rows[name]
        say(f"\n{name}. {inspect.getdoc(row)}")
        for line in row(options) if inspect.signature(row).parameters else row():
            say(f"  {line}")
