"""A scenario inside kept work, in the scenario file's own format, so that it needs no second one.

The file is cut in three, by how often each piece changes:

- `settings` stand in the document, where two tabs' changes can be merged one by one.
- Each of the `pinned` plans is a part.
- `area` is a part that holds all else, as a whole scenario file with the default settings.
"""

from dataclasses import fields
from typing import Any

from pydantic import create_model

from reliefplan.model import PinnedPlan, Scenario
from reliefplan.storage.bundled import bundled_area, bundled_key
from reliefplan.storage.kept_work.packing import Many, Part, Parts, as_json, check_keys
from reliefplan.storage.scenario_file import (
    FORMAT,
    SETTING_KEYS,
    VERSION,
    ScenarioFile,
    scenario_from_json,
    scenario_to_json,
)

_IN_DOCUMENT = [name for name in SETTING_KEYS if name != "pinned"]
_WITH_AREA = [each.name for each in fields(Scenario) if each.name not in SETTING_KEYS]
_FileWithoutArea = create_model("_FileWithoutArea", __base__=ScenarioFile, area=(None, None))


def _written(settings: dict[str, Any]) -> dict[str, Any]:
    file = _FileWithoutArea(format=FORMAT, version=VERSION, **settings)  # type: ignore[arg-type]
    return file.model_dump(mode="json", include={"format", "version", *settings})


def _read(content: bytes, names: list[str]) -> dict[str, Any]:
    file = _FileWithoutArea.model_validate_json(content)
    if file.version > VERSION:
        raise ValueError(f"Scenario format {file.version} is newer than this Reliefplan")
    if unknown := file.model_fields_set - {"format", "version", *names}:
        raise ValueError(f"Unknown keys: {sorted(unknown)}")
    return {name: getattr(file, name) for name in names}


def _read_plan(content: bytes) -> PinnedPlan:
    plan: PinnedPlan
    (plan,) = _read(content, ["pinned"])["pinned"]
    return plan


def _with_area(scenario: Scenario) -> dict[str, Any]:
    return {name: getattr(scenario, name) for name in _WITH_AREA}


_PLANS = Many(tuple, Part(lambda plan: as_json(_written({"pinned": (plan,)})), _read_plan))
_AREA = Part(
    lambda values: scenario_to_json(Scenario(**values)).encode(),
    lambda content: _with_area(scenario_from_json(content, "kept-work.json")),
    identity=lambda values: tuple(map(id, values.values())),
)


class ScenarioForm:
    def pack(self, value: Scenario, parts: Parts) -> Any:
        large, key = _with_area(value), bundled_key(value.area)
        is_bundled = (
            key is not None
            and bundled_area(key) is value.area
            and large == _with_area(Scenario(value.area))
        )
        return {
            "area": {"bundled": key} if is_bundled else _AREA.pack(large, parts),
            "settings": _written({name: getattr(value, name) for name in _IN_DOCUMENT}),
            "pinned": _PLANS.pack(value.pinned, parts),
        }

    def unpack(self, document: Any, parts: Parts) -> Scenario:
        check_keys(document, {"area", "settings", "pinned"})
        if "bundled" in (area := document["area"]):
            check_keys(area, {"bundled"})
            large: dict[str, Any] = {"area": bundled_area(area["bundled"])}
        else:
            large = _AREA.unpack(area, parts)
        settings = _read(as_json(document["settings"]), _IN_DOCUMENT)
        return Scenario(**large, **settings, pinned=_PLANS.unpack(document["pinned"], parts))
