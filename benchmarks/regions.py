"""A whole region, and how time and memory grow with the number of villages."""

import argparse
import time
from collections.abc import Iterator
from typing import get_args

import numpy as np

from benchmarks.measuring import (
    Solve,
    above_capacity_bound,
    in_new_process,
    region_of,
    timed,
    watch_memory,
)
from benchmarks.synthetic import synthetic_area
from reliefplan.behaviour import place_people
from reliefplan.model import Area, Assumptions, Problem
from reliefplan.model.settings import Behaviour
from reliefplan.optimise import warm_up

_GROWTH_SECONDS = 30

_SHARES_OF_THE_NEED = 0.95, 1.0
"""The budgets buy this much, to the nearest 100,000."""


def _size(area: Area) -> str:
    return f"{area.name}: {len(area.villages):,} villages, {len(area.sites):,} sites"


def one_budget(options: argparse.Namespace) -> Iterator[str]:
    """A region at one budget: stopped at once, in 1.5 s and in 30 s, beside the whole front."""
    area = region_of(options.villages)
    yield _size(area)
    for behaviour in get_args(Behaviour):
        problem = Problem(area, Assumptions(behaviour=behaviour))
        whole = timed(problem, time_limit=30)
        for share in _SHARES_OF_THE_NEED:
            budget = round(share * problem.assumptions.unit_cost * problem.total_need, -5)
            yield f"{behaviour}, {budget:,.0f}: the bound is {whole.front.lower_bound(budget):,.0f}"
            for seconds in 0.001, 1.5, 30:
                solve = timed(problem, budget=budget, time_limit=seconds)
                yield f"  {seconds:g} s at the budget: {_at(budget, solve)}"
            yield f"  30 s on the whole front: {_at(budget, whole)}"


def _at(budget: float, solve: Solve) -> str:
    plan = solve.front.for_budget(budget)
    share = 1 - plan.uncovered / solve.front.total_need
    return (
        f"{plan.uncovered:,.0f} uncovered ({share:.1%} served), {len(plan.open)} centres; {solve}"
    )


def region(options: argparse.Namespace) -> Iterator[str]:
    """A region's whole front in 10 minutes: its memory, and its height above the capacity bound."""
    area = region_of(options.villages)
    yield _size(area)
    yield from in_new_process(_measure, area, 600)


def growth() -> Iterator[str]:
    """Time and memory from 100 to 5,000 villages, each a candidate site."""
    for villages in 100, 1_000, 5_000:
        yield f"{villages:,} villages"
        yield from in_new_process(_measure, synthetic_area(villages), _GROWTH_SECONDS)


def _measure(area: Area, seconds: float) -> list[str]:
    """Search an area, and return the report."""
    warm_up()
    peak_mb = watch_memory()
    problem = Problem(area, Assumptions())
    solve = timed(problem, method="search", time_limit=seconds)
    whole_need = solve.front.index_for(problem.assumptions.unit_cost * problem.total_need)
    sites, started = np.flatnonzero(solve.front.open_mask(whole_need)), time.perf_counter()
    place_people(problem, sites)
    placing_ms = 1e3 * (time.perf_counter() - started)
    above = above_capacity_bound(problem, solve.front)
    return [
        f"search: {solve}, {len(solve.front):,} plans kept",
        f"{1e6 * solve.cpu_seconds / solve.front.evaluations:.0f} µs of CPU a plan; "
        f"a plan of {len(sites):,} centres from cold in {placing_ms:.1f} ms",
        f"at most {above:.2%} of the need above the capacity bound; peak {peak_mb():,.0f} MB",
    ]
