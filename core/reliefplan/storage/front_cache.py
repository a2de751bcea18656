"""Fronts that need no solving: precomputed ones, and a cache in memory and on disk."""

import contextlib
import os
from pathlib import Path

from platformdirs import user_cache_path

from reliefplan import memory
from reliefplan.model import Front, InputError, Scenario
from reliefplan.storage.atomic import PARTIAL_SUFFIX, write_atomically
from reliefplan.storage.bundled import DATA_FOLDER
from reliefplan.storage.cache_keys import front_key
from reliefplan.storage.front_file import front_from_bytes, front_to_bytes

PRECOMPUTED_FOLDER = DATA_FOLDER / "fronts"
MOST_CACHE_BYTES = 200 * 2**20


def cache_folder() -> Path:
    chosen = os.environ.get("RELIEFPLAN_CACHE")
    return (Path(chosen) if chosen else user_cache_path("reliefplan", appauthor=False)) / "fronts"


def look_up(scenario: Scenario, key: str | None = None) -> Front | None:
    """Return the front under a key, which is by default that of the scenario's whole front."""
    key = key or front_key(scenario)
    front: Front | None = memory.recall(key)
    if front is None and (front := _read(key, tuple(scenario.area.site_index))) is not None:
        memory.remember(key, front)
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


def store(key: str, front: Front) -> None:
    memory.remember(key, front)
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
