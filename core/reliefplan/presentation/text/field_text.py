"""What is said of the calendar, the loading list and the ration that is handed out."""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from reliefplan.analysis.calendars import MOST_DAYS, calendar_of, is_too_long
from reliefplan.analysis.loading import Goods, Loading, loading_of, scoopable_kg
from reliefplan.analysis.measures import Outcome
from reliefplan.language import _, listing, ngettext, number, percent
from reliefplan.model import Scenario
from reliefplan.model.rations import GENERAL_RATION, Commodity
from reliefplan.model.scenario import SETTINGS
from reliefplan.optimise.sizing.registered.shares import Shares
from reliefplan.presentation.text import amounts, dates, words

_CLEARLY_SHORT = 0.9
_NOISE = 1e-9


def marked_if_default(text: str, scenario: Scenario, setting: str) -> str:
    is_default = scenario.setting(setting) == SETTINGS[setting].default
    return _("{label}, by default", label=text) if is_default else text


def truck(scenario: Scenario) -> str:
    load = _("of {weight} t", weight=number(scenario.delivery.truck_tonnes, 2))
    return marked_if_default(load, scenario, "truck_tonnes")


def household(scenario: Scenario) -> str:
    size = number(scenario.supply.people_per_household, 2)
    said = _("A household is counted as {count} people", count=size)
    return marked_if_default(said, scenario, "people_per_household") + "."


def pace(scenario: Scenario) -> str:
    people = words.people(scenario.delivery.people_per_day)
    said = _("A centre serves up to {people} a day", people=people)
    return marked_if_default(said, scenario, "people_per_day") + "."


def usual_ration(scenario: Scenario) -> list[str]:
    if scenario.labels.ration_days is None or scenario.supply.ration:
        return []
    return [_("The ration is WFP's and the packs are the usual ones, by default.")]


def general_ration() -> tuple[Commodity, ...]:
    """Return WFP's ration, with its commodities named in the current language."""
    return tuple(replace(each, name=_(each.name)) for each in GENERAL_RATION)


def name_of(goods: Goods, scenario: Scenario) -> str:
    if not goods.name:
        return amounts.plain_unit(scenario)
    return goods.name if scenario.supply.ration else _(goods.name)


def kilograms(kg: float) -> str:
    return f"{number(kg, 3)} kg"


def small_weight(kg: float) -> str:
    return kilograms(kg) if kg >= 1 else f"{number(1000 * kg, 3)} g"


def calendar_notes(outcome: Outcome) -> list[str]:
    """Say how long the distribution takes, and what that rests on."""
    scenario, calendar = outcome.scenario, calendar_of(outcome.scenario, outcome.flows)
    if calendar is None:
        return []
    takes = ngettext("{count} day", "{count} days", calendar.days)
    if period := dates.period(scenario, calendar.days):
        takes = f"{takes} ({period})"
    notes = [_("The distribution takes {days}.", days=takes), pace(scenario)]
    if calendar.unproven:
        names = listing((words.site_names(scenario.area)[j] for j in calendar.unproven), most=5)
        notes.append(_("At {sites}, the days are the fewest found, but not proven.", sites=names))
    return notes


def loading_notes(outcome: Outcome) -> list[str]:
    """Say what the list counts in, and what it leaves in the store."""
    scenario, loading, notes = outcome.scenario, loading_of(outcome), []
    if loading.truckloads is not None:
        count = int(loading.truckloads.sum())
        trucks = ngettext("{count} truckload", "{count} truckloads", count)
        notes.append(_("It takes {trucks} {size}.", trucks=trucks, size=truck(scenario)))
    notes += usual_ration(scenario)
    return [*notes, *_left_in_store(outcome)]


def units_held_back(outcome: Outcome) -> float:
    """Return the share of those whom a register gives no centre. Kits and units are whole."""
    scenario, flows = outcome.scenario, outcome.flows
    if flows.register is None or not scenario.has_amount:
        return 0.0
    shares = Shares(scenario.problem, scenario.limits, scenario.budget)
    each = scenario.assumptions.need * shares.share(shares.opening(flows.open_sites))
    units = each * float(flows.at_home.sum())
    return units if loading_of(outcome).is_food else math.floor(units + _NOISE)


def _left_in_store(outcome: Outcome) -> Iterator[str]:
    """Account for the stock that is not loaded: by rounding, held back, or not called for."""
    scenario, flows, loading = outcome.scenario, outcome.flows, loading_of(outcome)
    scale = (scenario.kg_per_unit or 1) if loading.is_food else 1
    planned = sum(float(goods.planned.sum()) for goods in loading.goods) / scale
    people, on_hand = float(flows.at_home.sum()), scenario.limits.max_total_capacity
    held = units_held_back(outcome)
    spare = 0.0 if on_hand is None else max(0.0, on_hand - planned - held)
    # The plan itself is in whole units, so what is short of one is rounding too.
    rounded_off = spare / planned if planned and spare < 1 else 0
    left = {
        name_of(g, scenario): g.left_over + rounded_off * g.planned.sum() for g in loading.goods
    }
    left = {name: each for name, each in left.items() if each >= 0.005}

    def in_whole(units: float) -> str:
        return amounts.supply(units if loading.is_food else math.floor(units + _NOISE), scenario)

    if left and loading.is_food:
        parts = listing((f"{name} {amounts.weight(kg)}" for name, kg in left.items()), len(left))
        said = _("Rounding leaves {amount} in the store", amount=amounts.weight(sum(left.values())))
        yield f"{said} ({parts})."
    elif sum(left.values()) >= 1 - _NOISE:
        yield _("Rounding leaves {amount} in the store", amount=in_whole(sum(left.values()))) + "."
    if held:
        yield _(
            "The share of the {people} with no centre is held back: {stock}.",
            people=words.people(people),
            stock=in_whole(held),
        )
    if spare >= 1:
        yield _("The plan does not use {stock} of the stock on hand.", stock=in_whole(spare))


def warnings(outcome: Outcome) -> list[str]:
    return calendar_warnings(outcome) + _packs_too_large(outcome)


def calendar_warnings(outcome: Outcome) -> list[str]:
    if outcome.flows.register is None or not is_too_long(outcome.scenario, outcome.flows):
        return []
    said = _(
        "There is no calendar, since it would take over {days} days. Raise “{setting}”.",
        days=number(MOST_DAYS),
        setting=_(SETTINGS["people_per_day"].label),
    )
    return [said]


def _packs_too_large(outcome: Outcome) -> list[str]:
    scenario, flows, loading = outcome.scenario, outcome.flows, loading_of(outcome)
    if not loading.is_food or not len(flows.open):
        return []
    shares = np.array([_share_loaded(goods) for goods in loading.goods])
    if not (count := int((shares < _CLEARLY_SHORT).any(axis=0).sum())):
        return []
    goods, centre = np.unravel_index(shares.argmin(), shares.shape)
    said = _(
        "Whole packs leave {centres} clearly short of a commodity. The worst is {site}, with "
        "{share} of its due ({commodity}). Smaller packs would be fairer.",
        centres=words.centres(count),
        site=words.site_names(scenario.area)[flows.open_sites[centre]],
        share=percent(shares.min(), 0),
        commodity=name_of(loading.goods[goods], scenario),
    )
    return [said]


def _share_loaded(goods: Goods) -> np.ndarray:
    whole = np.ones(len(goods.planned))
    return np.divide(goods.loaded, goods.planned, out=whole, where=goods.planned > 0)


def units_for_each(scenario: Scenario, loading: Loading, centre: int) -> str:
    """Say what people and households get of kits or units, in whole numbers."""
    each, size = (
        loading.for_one_person(loading.goods[0], centre),
        scenario.supply.people_per_household,
    )
    planned = float(loading.goods[0].planned[centre])
    if planned - loading.units[centre] < planned / 1000:
        each = planned / loading.people[centre]  # an estimate's last fraction of a person is no cut
    if (kits := scenario.supply.kits_per_household) is not None:
        each = min(each, kits / size)
    units, households = _in_whole_numbers(each * size, scenario)
    for_households = ngettext(
        "{units} for a household", "{units} for every {count} households", households, units=units
    )
    if kits is not None:
        said = _("Hand out {amount}.", amount=for_households)
        if each * size < min(kits, 1) - _NOISE:
            said += " " + _("There is not one for each, so agree beforehand who comes first.")
        return said
    units, people = _in_whole_numbers(each, scenario)
    for_people = ngettext(
        "{units} for a person", "{units} for every {count} people", people, units=units
    )
    said = _(
        "Hand out {amount}.", amount=_("{one}, or {other}", one=for_people, other=for_households)
    )
    if scenario.kg_per_unit is not None and people > 1:
        kg = scoopable_kg(each * scenario.kg_per_unit)
        said += " " + _(
            "By weight, that is {one} for a person and {other} for a household.",
            one=small_weight(kg),
            other=for_household(kg, scenario),
        )
    return said


def for_household(kg_for_one: float, scenario: Scenario) -> str:
    size = scenario.supply.people_per_household
    return small_weight(scoopable_kg(kg_for_one * size) if size % 1 else kg_for_one * size)


def _in_whole_numbers(each: float, scenario: Scenario) -> tuple[str, int]:
    """Return whole units and how many share them: the fewest with whom little is rounded off."""
    for sharing in 1, 2, 3, 4, 5, 10, 20, 100, 1000, 10_000:
        if (units := math.floor(each * sharing + _NOISE)) >= 0.98 * each * sharing:
            break
    return amounts.counted(units, scenario), sharing
