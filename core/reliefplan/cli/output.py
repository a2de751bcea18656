"""Results go to standard output; warnings and progress go to standard error."""

import json
import re
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import click
from tqdm import tqdm

from reliefplan.figures.table import Table
from reliefplan.optimise.control import Control

_CONTROL_CHARACTERS = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")


def say(text: str = "", *, err: bool = False) -> None:
    """Print text that may hold users' names, without letting them steer the terminal."""
    click.echo(_CONTROL_CHARACTERS.sub(" ", text), err=err)


def warn(text: str) -> None:
    say(f"Warning: {text}", err=True)


def print_json(data: Any) -> None:
    click.echo(json.dumps(data, allow_nan=False))


def print_table(table: Table) -> None:
    lines = [[cell.replace("\n", " ") for cell in row] for row in table.formatted_rows()]
    lines.insert(0, table.headings)
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    pads = [str.ljust if column.kind == "text" else str.rjust for column in table.columns]
    padded = (
        "  ".join(pad(cell, width) for pad, cell, width in zip(pads, line, widths, strict=True))
        for line in lines
    )
    say("\n".join(line.rstrip() for line in padded))


@contextmanager
def progress_bar(
    title: str, if_stopped: str = "Stopped early. This is the best found so far."
) -> Iterator[Control]:
    """Show a bar once work has taken a moment. Ctrl+C stops it and keeps the best so far."""
    stop = threading.Event()

    def interrupt(_signal: int, _frame: object) -> None:
        if stop.is_set():
            raise KeyboardInterrupt
        stop.set()

    in_main_thread = threading.current_thread() is threading.main_thread()
    usual = signal.signal(signal.SIGINT, interrupt) if in_main_thread else None
    layout = "{desc} {percentage:3.0f}%|{bar}| {elapsed}"
    try:
        with tqdm(
            desc=title, total=1.0, delay=1, bar_format=layout, leave=False, miniters=0
        ) as bar:
            done = threading.Event()
            share = [0.0]

            def tick() -> None:  # also while the compiler works and reports nothing
                while not done.wait(0.5):
                    bar.update(max(0, share[0] - bar.n))

            ticker = threading.Thread(target=tick, daemon=True)
            ticker.start()
            try:
                yield Control(progress=lambda value: share.__setitem__(0, value), stop=stop)
            finally:
                done.set()
                ticker.join()
    finally:
        if in_main_thread:
            signal.signal(signal.SIGINT, usual)
    if stop.is_set():
        warn(if_stopped)
