"""Bringing together what two tabs did to one area. It works on documents of the schema."""

from typing import Any

from reliefplan.storage.kept_work.packing import is_part

_MERGED_WHOLE = "area", "draft"


class ClashError(Exception):
    """Both tabs changed the same list, table or plan, so no one version holds all the work."""


def merged(base: Any, ours: Any, theirs: Any, overruled: list[str], name: str = "") -> Any:
    """Return both tabs' changes since `base`. Where both set one setting, ours is the later.

    The names of those settings are added to `overruled`.
    """
    if theirs in (base, ours):
        return ours
    if ours == base:
        return theirs
    sides = base, ours, theirs
    if not any(isinstance(each, dict | list) for each in sides):
        overruled.append(name)
        return ours
    if name == "pinned":  # too many of them make the scenario refuse, which is a clash too
        kept = [plan for plan in theirs if plan in ours or plan not in base]
        return kept + [plan for plan in ours if plan not in base + theirs]
    if name in _MERGED_WHOLE or not all(_has_keys_of(ours, each) for each in sides):
        raise ClashError
    if name == "workspace":
        before, mine, others = map(_own_plan, sides)
        if mine != before and others not in (before, mine):
            raise ClashError
    return {key: merged(base[key], ours[key], theirs[key], overruled, key) for key in ours}


def _has_keys_of(ours: Any, other: Any) -> bool:
    """A part has no keys to merge: it is one table, file or plan."""
    both = isinstance(ours, dict) and isinstance(other, dict)
    return both and other.keys() == ours.keys() and not is_part(ours)


def _own_plan(workspace: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in workspace.items() if name.startswith("picked")}


def with_address_of(ours: Any, other: Any) -> Any:
    """Return another version of a bundled area, with all that this tab's address holds.

    So two tabs can show one area under different settings.
    """
    mine, work = ours["workspace"], other["workspace"]
    in_address = {
        "scenario": work["scenario"] | {"settings": mine["scenario"]["settings"]},
        "showing_picked": mine["showing_picked"],
        **(_own_plan(mine) if mine["showing_picked"] else {}),
    }
    return other | {"workspace": work | in_address}
