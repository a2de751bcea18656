"""The migration of Reliefplan 1.1.0's documents, which named its classes and their fields.

The names here are that release's. They never change, and neither does the result: schema 2 as it
first was. A key that is not known here is passed on, for the schema to refuse.
"""

import json
from collections.abc import Mapping
from typing import Any

from reliefplan.storage.kept_work.packing import Parts, as_json

_SCENARIO_STAMP = {"format": "reliefplan-scenario", "version": 2}
_LEFT_OUT_ROW = "file", "row", "place", "people", "cause"
_SAME_KEYS = (
    *("AreaWork", "RoutingOptions", "PinnedPlan"),
    *("Goal", "Assumptions", "Limits", "Solving", "Labels"),
)
# Schema 1 could lack these, which then had these values.
_DRAFT_DEFAULTS: dict[str, Any] = {
    "left_out": {},
    "maps": {},
    "routing": {
        "off_path_km": 0.5,
        "seasonal_streams_block": True,
        "leave_out": [],
        "walk_on": [],
        "kind_column": None,
    },
    "drops_routes": False,
}
_OPTION_DEFAULTS = {"where": {}, "site_where": {}, "merge_rows": False, "blank_as_zero": False}


def migrated(
    versions: list[Any], contents: Mapping[str, bytes]
) -> tuple[list[Any], dict[str, bytes]]:
    """Return an area's versions and parts in schema 2. Raises one of DOES_NOT_FIT."""
    migration = _Migration(contents)
    versions = migration.value(versions)
    migration.parts.keep_only(migration.parts.used_by(versions))
    return versions, migration.parts.contents


class _Migration:
    def __init__(self, contents: Mapping[str, bytes]) -> None:
        self.parts = Parts(contents)
        self._long_lists: dict[str, Any] = {}
        self._tables: dict[int, tuple[Any, Any]] = {}
        """By identity, since the versions of an area share their long tables."""

    def value(self, old: Any) -> Any:
        match old:
            case list():
                return [self.value(each) if isinstance(each, dict | list) else each for each in old]
            case {"tuple": items}:
                return self.value(items)
            case {"mapping": pairs}:
                return dict(self.value(pairs))
            case {"part": digest, "as": "json"}:
                if digest not in self._long_lists:
                    self._long_lists[digest] = self.value(json.loads(self.parts.contents[digest]))
                return self._long_lists[digest]
            case {"part": digest, "as": "area" | "bytes"}:
                return {"$part": digest}
            case {"kind": kind, "fields": dict(fields)}:
                keys = {name: self.value(each) for name, each in fields.items()}
                return self._record(kind, keys)
        return old

    def _record(self, kind: str, keys: dict[str, Any]) -> Any:
        match kind:
            case "Workspace":
                keys.pop("context", None)  # lines behind the map, which no release has drawn
                return keys
            case "Scenario":
                plans = (_SCENARIO_STAMP | {"pinned": [plan]} for plan in keys.pop("pinned"))
                return {
                    "area": keys.pop("area"),
                    "pinned": [self.parts.add(as_json(plan)) for plan in plans],
                    "settings": _SCENARIO_STAMP | keys,
                }
            case "Draft":
                keys = _DRAFT_DEFAULTS | keys
                keys["left_out"] = {
                    slot: self.parts.add(
                        as_json([dict(zip(_LEFT_OUT_ROW, row, strict=True)) for row in rows])
                    )
                    for slot, rows in keys["left_out"].items()
                }
                return keys
            case "ReadOptions":
                return _OPTION_DEFAULTS | keys
            case "Source":
                return {"file": keys}
            case "TypedTable":
                del keys["data"]  # always empty
                return {"table": keys | {"rows": self._table(keys["rows"])}}
        if kind not in _SAME_KEYS:
            raise ValueError(f"Schema 1 had no {kind}")
        return keys

    def _table(self, rows: list[Any]) -> Any:
        if id(rows) not in self._tables:
            self._tables[id(rows)] = rows, self.parts.add(as_json(rows))
        return self._tables[id(rows)][1]
