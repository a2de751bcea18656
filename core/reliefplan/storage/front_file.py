"""A front as compact bytes, under a key that covers all that it depends on."""

import hashlib
import io
import json
from dataclasses import asdict, replace

import numpy as np

from reliefplan.model import Assumptions, Front, Scenario, Solving
from reliefplan.optimise import SOLVER_VERSION, allowed_sites

_ARRAYS = "costs", "uncovered", "packed_sites", "bound_costs", "bound_uncovered"
_FACTS = "total_need", "status", "method", "evaluations", "exact_scores", "thinned"


def front_key(scenario: Scenario) -> str:
    """Hash what a front depends on. Settings that cannot change it are left out."""
    assumptions, limits, solving = scenario.assumptions, scenario.limits, scenario.solving
    if assumptions.behaviour == "nearest":
        assumptions = replace(assumptions, reach_km=Assumptions().reach_km)
        solving = replace(solving, solver="exact")
    if solving.solver == "exact":
        solving = replace(solving, steps=None, flow_tolerance=None, gap_tolerance=None)
    allowed = allowed_sites(scenario.problem, limits)
    content = {
        "version": SOLVER_VERSION,
        "area": scenario.area.digest,
        "assumptions": asdict(assumptions),
        "allowed": np.flatnonzero(allowed).tolist(),
        "must_open": limits.must_open,
        "max_centres": min(int(allowed.sum()), _or_no_limit(limits.max_centres)),
        "max_total_capacity": limits.max_total_capacity,
        "solving": asdict(solving),
    }
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode("ascii")).hexdigest()[:32]


def _or_no_limit(most: int | None) -> float:
    return float("inf") if most is None else most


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
