"""A front as compact bytes, under a key that covers all that it depends on."""

import hashlib
import io
import json

import numpy as np

from reliefplan.model import Front, Scenario, Solving
from reliefplan.model.limits import allowed_sites
from reliefplan.model.scenario import PART_OF_SETTING

_ARRAYS = "costs", "uncovered", "packed_sites", "bound_costs", "bound_uncovered"
_FACTS = (
    "total_need",
    "status",
    "method",
    "evaluations",
    "exact_scores",
    "thinned",
    "required_sites",
)

SOLVER_VERSION = 2
"""Raise it when a change alters any front, so that stored fronts are solved again."""

NOT_IN_KEY = frozenset(
    {"aim", "tolerance", "max_uncovered", "max_walk_km", "max_centre_people"}
    | {"currency", "unit", "kg_per_unit", "ration_days"}
)
"""The settings that cannot change a front. Every other one is in its key."""


def front_key(scenario: Scenario) -> str:
    """Hash what a front depends on. Settings that come to the same give the same key."""
    settings = {name: scenario.setting(name) for name in PART_OF_SETTING.keys() - NOT_IN_KEY}
    if settings["behaviour"] == "nearest":
        settings |= {"reach_km": None, "solver": "exact"}
    if settings["solver"] == "exact":
        settings |= dict.fromkeys(("steps", "flow_tolerance", "gap_tolerance"))
    allowed = allowed_sites(scenario.problem, scenario.limits)
    settings |= {"exclude": np.flatnonzero(~allowed).tolist(), "max_centre_capacity": None}
    if (settings["max_centres"] or 0) >= allowed.sum():
        settings["max_centres"] = None
    content = json.dumps([SOLVER_VERSION, scenario.area.digest, settings], sort_keys=True)
    return hashlib.sha256(content.encode("ascii")).hexdigest()[:32]


def budget_key(scenario: Scenario) -> str:
    """Hash what a front depends on if its effort went to the scenario's budget."""
    content = json.dumps([front_key(scenario), scenario.budget])
    return hashlib.sha256(content.encode("ascii")).hexdigest()[:32]


def with_default_effort(scenario: Scenario) -> Scenario:
    usual = Solving()
    return scenario.with_settings(
        time_limit=usual.time_limit, max_evaluations=usual.max_evaluations, seed=usual.seed
    )


def front_to_bytes(front: Front, key: str) -> bytes:
    """Encode a front. It holds no name, id or position."""
    facts = {"key": key, **{name: getattr(front, name) for name in _FACTS}}
    arrays = {name: getattr(front, name) for name in _ARRAYS}
    if np.array_equal(front.bound_costs, front.costs):  # a proven front is its own bound
        del arrays["bound_costs"]
    if np.array_equal(front.bound_uncovered, front.uncovered):
        del arrays["bound_uncovered"]
    content = io.BytesIO()
    encoded = json.dumps(facts, default=lambda value: value.item()).encode("ascii")
    np.savez_compressed(content, facts=np.frombuffer(encoded, np.uint8), **arrays)
    return content.getvalue()


def front_from_bytes(content: bytes, key: str, site_ids: tuple[str, ...]) -> Front | None:
    """Decode a front, or return None if the bytes are damaged or belong to another key."""
    try:
        with np.load(io.BytesIO(content), allow_pickle=False) as stored:
            facts = json.loads(stored["facts"].tobytes())
            arrays = {
                name: stored[name if name in stored else name.removeprefix("bound_")]
                for name in _ARRAYS
            }
        return Front(site_ids=site_ids, **arrays, **facts) if facts.pop("key") == key else None
    except Exception:  # damage can surface from zipfile, zlib, NumPy, json or Front itself
        return None
