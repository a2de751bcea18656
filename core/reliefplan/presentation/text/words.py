"""Names and amounts, the same in the app, the briefing and the command line."""

import functools
import math
from collections import Counter
from collections.abc import Iterable

from reliefplan.language import _, amount, listing, ngettext, number
from reliefplan.model import Area, Scenario, Site, Village
from reliefplan.model.declaration import MONEY, SUPPLY
from reliefplan.model.scenario import SETTINGS


@functools.lru_cache(maxsize=16)
def _names(area: Area) -> tuple[list[str], list[str]]:
    def distinct(places: list[Village] | list[Site]) -> list[str]:
        counts = Counter(place.name for place in places)
        return [
            p.id if not p.name else p.name if counts[p.name] == 1 else f"{p.name} ({p.id})"
            for p in places
        ]

    return distinct(list(area.villages)), distinct(list(area.sites))


def village_names(area: Area) -> list[str]:
    """Return each village's name, with its id where two share a name."""
    return _names(area)[0]


def site_names(area: Area) -> list[str]:
    return _names(area)[1]


def site_name(area: Area, site_id: str) -> str:
    return site_names(area)[area.site_index[site_id]]


def site_listing(area: Area, ids: Iterable[str], most: int = 12) -> str:
    return listing((site_name(area, each) for each in ids), most) or _("none")


def village_listing(area: Area, ids: Iterable[str], most: int = 12) -> str:
    names = village_names(area)
    return listing((names[area.village_index[each]] for each in ids), most) or _("none")


def unit(scenario: Scenario) -> str:
    return scenario.labels.unit or _("units")


def money(value: float, scenario: Scenario) -> str:
    return f"{amount(value)} {scenario.labels.currency}".strip()


def supply(value: float, scenario: Scenario) -> str:
    if amount(value) == "1" and not scenario.labels.unit:
        return _("1 unit")
    return f"{amount(value)} {unit(scenario)}"


def weight(units: float, kg_per_unit: float) -> str:
    kg = units * kg_per_unit
    return f"{number(kg / 1000, 2)} t" if kg >= 1000 else f"{amount(kg)} kg"


def km(value: float) -> str:
    return f"{number(value, 1)} km"


def with_unit(heading: str, unit_name: str) -> str:
    return f"{heading} ({unit_name})" if unit_name else heading


def setting_label(name: str, scenario: Scenario) -> str:
    declared = SETTINGS[name]
    units = {MONEY: scenario.labels.currency, SUPPLY: unit(scenario)}
    return with_unit(_(declared.label), units.get(declared.unit, declared.unit))


def centres(count: int) -> str:
    return ngettext("{count} centre", "{count} centres", count)


def people(count: float) -> str:
    return ngettext("{count} person", "{count} people", round(count))


def gap(units: float, scenario: Scenario) -> str:
    """Format a gap like any amount, but rounded up so that it still holds."""
    scale = 1 if units >= 100 else 10 if units >= 10 else 100
    return supply(math.ceil(round(units * scale, 6)) / scale, scenario)
