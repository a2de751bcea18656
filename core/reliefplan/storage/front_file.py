"""A front as compact bytes."""

import io
import json

import numpy as np

from reliefplan.model import Front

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
