"""Measure the solver beside its peers. All rows take about 30 minutes."""

import argparse
import functools
import inspect
import platform
from collections.abc import Callable, Iterator
from pathlib import Path

from benchmarks import balanced, communes, regions, registered
from reliefplan.optimise import warm_up
from reliefplan.optimise.control import usable_cores

ROWS: dict[str, Callable[..., Iterator[str]]] = {
    "one-plan": communes.one_plan,
    "koul-front": communes.koul_front,
    "proofs": communes.proofs,
    "short-search": communes.short_search,
    "koul-all": communes.koul_all,
    "one-budget": regions.one_budget,
    "balanced-communes": balanced.balanced_communes,
    "balanced-region": balanced.balanced_region,
    "registered-communes": registered.communes_at_a_glance,
    "region": regions.region,
    "growth": regions.growth,
}


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks", description=__doc__)
    parser.add_argument("rows", nargs="*", help=f"any of {', '.join(ROWS)}; all by default")
    parser.add_argument("--villages", type=Path, help="a village list for the rows of a region")
    arguments = parser.parse_args()
    if unknown := [name for name in arguments.rows if name not in ROWS]:
        parser.error(f"no such row: {', '.join(unknown)}")

    say = functools.partial(print, flush=True)
    say(f"{platform.platform()}, Python {platform.python_version()}, {usable_cores()} cores")
    warm_up()
    for name in arguments.rows or ROWS:
        row = ROWS[name]
        say(f"\n{name}. {inspect.getdoc(row)}")
        for line in row(arguments.villages) if inspect.signature(row).parameters else row():
            say(f"  {line}")


if __name__ == "__main__":
    main()
