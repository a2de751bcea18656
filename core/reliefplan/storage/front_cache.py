"""Fronts that need no solving: precomputed ones, and a cache in memory and on disk."""

import contextlib
import os
import threading
from collections import OrderedDict
from pathlib import Path

import numpy as np
from platformdirs import user_cache_path

from reliefplan.model import Front, InputError, NoPlanError, Scenario
from reliefplan.optimise import check_limits, find_front
from reliefplan.optimise.control import Control
from reliefplan.storage.atomic import PARTIAL_SUFFIX, write_atomically
from reliefplan.storage.bundled import DATA_FOLDER
from reliefplan.storage.front_file import (
    front_from_bytes,
    front_key,
    front_to_bytes,
    with_default_effort,
)

PRECOMPUTED_FOLDER = DATA_FOLDER / "fronts"
MOST_CACHE_BYTES = 200 * 2**20
_MOST_IN_MEMORY = 32

_memory: OrderedDict[str, Front] = OrderedDict()
_memory_lock = threading.Lock()


def cache_folder() -> Path:
    chosen = os.environ.get("RELIEFPLAN_CACHE")
    return (Path(chosen) if chosen else user_cache_path("reliefplan", appauthor=False)) / "fronts"


def whole_front(scenario: Scenario, control: Control) -> Front:
    """Return the front without the cap on uncovered need, solving only if none is stored."""
    if (front := stored_front(scenario)) is not None:
        return front
    front = find_front(scenario.problem, scenario.limits, scenario.solving, control)
    # A solve that was cut short is not what these settings give, so it must not stand for them.
    if front.status == "proven" or not control.stopped:
        key = front_key(scenario)
        _remember(key, front)
        _write_to_cache(key, front)
    return front


def stored_front(scenario: Scenario) -> Front | None:
    """Return the front if it is at hand. Raises if the limits clash or allow no plan."""
    check_limits(scenario.problem, scenario.limits)
    for variant in scenario, with_default_effort(scenario):
        front = _look_up(variant)
        if front is not None and (variant is scenario or front.status == "proven"):
            return front
    return _selected_by_stock(scenario)


def front_at_hand(scenario: Scenario) -> Front | None:
    """Return the front if it is stored, and None too if the limits allow no plan."""
    try:
        return stored_front(scenario)
    except NoPlanError:
        return None


def _selected_by_stock(scenario: Scenario) -> Front | None:
    """While cost is proportional to capacity, a cap on stock is only a cap on cost."""
    problem, stock = scenario.problem, scenario.limits.max_total_capacity
    unit_cost = scenario.assumptions.unit_cost
    if (
        stock is None
        or not unit_cost
        or not np.array_equal(problem.cost, unit_cost * problem.capacity)
    ):
        return None
    uncapped = stored_front(scenario.with_settings(max_total_capacity=None))
    if uncapped is None or uncapped.index_for(unit_cost * stock) < 0:
        return None
    return uncapped.costing_at_most(unit_cost * stock)


def _look_up(scenario: Scenario) -> Front | None:
    key = front_key(scenario)
    with _memory_lock:
        front = _memory.get(key)
    if front is None:
        front = _read(key, tuple(scenario.area.site_index))
    if front is not None:
        _remember(key, front)
    return front


def _read(key: str, site_ids: tuple[str, ...]) -> Front | None:
    cached = cache_folder() / f"{key}.npz"
    for path in *PRECOMPUTED_FOLDER.glob(f"*-{key}.npz"), cached:
        front = None
        with contextlib.suppress(OSError):
            front = front_from_bytes(path.read_bytes(), key, site_ids)
            if path is cached:
                path.touch()  # the cache drops what was used longest ago
        if front is not None:
            return front
    return None


def _remember(key: str, front: Front) -> None:
    with _memory_lock:
        _memory[key] = front
        _memory.move_to_end(key)
        while len(_memory) > _MOST_IN_MEMORY:
            _memory.popitem(last=False)


def _write_to_cache(key: str, front: Front) -> None:
    # A cache that cannot be written costs only time.
    with contextlib.suppress(InputError, OSError):
        write_atomically(cache_folder() / f"{key}.npz", front_to_bytes(front, key))
        ours = (p for p in cache_folder().iterdir() if p.suffix in (".npz", PARTIAL_SUFFIX))
        newest_first = sorted(((p.stat(), p) for p in ours), key=lambda each: -each[0].st_mtime)
        total = 0
        for stat, path in newest_first:
            total += stat.st_size
            if total > MOST_CACHE_BYTES:
                path.unlink(missing_ok=True)
