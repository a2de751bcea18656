"""Bringing together what two tabs did to one area. It works on packed documents."""

import copy
from typing import Any

from reliefplan.model.scenario import PARTS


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
        before, mine, others = (each["tuple"] for each in sides)
        kept = [plan for plan in others if plan in mine or plan not in before]
        return {"tuple": kept + [plan for plan in mine if plan not in before + others]}
    if name == "draft" or not all(isinstance(each, dict) and "fields" in each for each in sides):
        raise ClashError
    fields = {
        key: merged(
            base["fields"].get(key), value, theirs["fields"].get(key, value), overruled, key
        )
        for key, value in ours["fields"].items()
    }
    return {**ours, "fields": fields}


def with_address_of(ours: Any, other: Any) -> Any:
    """Return another version of a bundled area, with all that this tab's address holds.

    So two tabs can show one area under different settings.
    """
    other = copy.deepcopy(other)
    mine, work = (each["fields"]["workspace"]["fields"] for each in (ours, other))
    own_plan = ("picked", "picked_stocks") if mine["showing_picked"] else ()
    work.update({name: mine[name] for name in ("showing_picked", *own_plan)})
    settings = mine["scenario"]["fields"]
    work["scenario"]["fields"].update({name: settings[name] for name in ("budget", *PARTS)})
    return other
