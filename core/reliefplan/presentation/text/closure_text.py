"""What is closed, who is cut off by it, and what it changes in the plan."""

from collections import Counter
from collections.abc import Iterable
from itertools import compress

import numpy as np

from reliefplan.analysis.closure_effects import cut_off, people_blocked, people_redirected
from reliefplan.analysis.differences import difference
from reliefplan.analysis.measures import Outcome, measure
from reliefplan.language import _, listing, ngettext, number, percent
from reliefplan.model import Area, Flows
from reliefplan.model.area import positions
from reliefplan.model.closures import POINT_REACH_KM, ClosedWay, Closure
from reliefplan.model.geometry import POINT
from reliefplan.model.values import Floats
from reliefplan.presentation.text import words
from reliefplan.readers.findings import quoted
from reliefplan.walks.straight_lines import straight_km

_MOST_NAMED = 5


def nearest_village(area: Area, latitude: float, longitude: float) -> str:
    km = straight_km(positions(area.villages), np.array([latitude, longitude]))
    return words.village_names(area)[int(km.argmin())]


def closure_name(area: Area, closure: Closure) -> str:
    return closure.name or _(
        "Closure near {village}", village=nearest_village(area, *closure.position)
    )


def way_name(way: ClosedWay) -> str:
    return f"{way.name} ({quoted(way.kind)})" if way.name else quoted(way.kind)


def _closure_listing(area: Area, closures: Iterable[Closure]) -> str:
    """Name each, but only count those of a file that has many."""
    listed = list(closures)
    counts = Counter(each.file for each in listed if each.file)
    many = {file: count for file, count in counts.items() if count > _MOST_NAMED}
    names = [
        f"{closure_name(area, each)} ({each.file})" if each.file else closure_name(area, each)
        for each in listed
        if each.file not in many
    ]
    return listing([*names, *(closures_of_file(*each) for each in many.items())], 2 * _MOST_NAMED)


def closures_of_file(file: str, count: int) -> str:
    return ngettext("{count} closure of {file}", "{count} closures of {file}", count, file=file)


def closed_sentences(area: Area) -> list[str]:
    """Say what the planner has closed or reopened."""
    if area.routes is None:
        return []
    closures, notes = area.routes.closures, []
    if closures.closed:
        notes.append(_("Closed: {closures}.", closures=_closure_listing(area, closures.closed)))
    if closures.reopened:
        ways = listing(map(way_name, closures.reopened), _MOST_NAMED)
        notes.append(_("Open, although the map says otherwise: {ways}.", ways=ways))
    return notes


def _villages(area: Area, people: Floats) -> dict[str, str]:
    """Return the words for some people and their villages, the most first."""
    order = [index for index in (-people).argsort(kind="stable") if people[index] > 0]
    ids = (area.villages[index].id for index in order)
    return {
        "people": words.people(people.sum()),
        "villages": words.village_listing(area, ids, _MOST_NAMED),
    }


def closure_warnings(area: Area) -> list[str]:
    """Say who is cut off, and which closures close nothing."""
    if area.routes is None or not area.routes.closures.closed:
        return []
    people, notes = np.array([village.population for village in area.villages]), []
    for which, message in zip(
        cut_off(area),
        (
            _("Cut off by the closures: {people} in {villages}."),
            _("Inside a closed area, with no way out: {people} in {villages}."),
        ),
        strict=True,
    ):
        if people[which].any():
            notes.append(message.format(**_villages(area, people * which)))
    if idle := [each for each in area.routes.closures.closed if not each.cuts_a_walk]:
        note = _("No mapped path is cut by: {closures}.", closures=_closure_listing(area, idle))
        if any(POINT in each.shapes.kinds for each in idle):
            metres = number(1000 * POINT_REACH_KM)
            note += " " + _("A point must lie within {metres} m of its path.", metres=metres)
        notes.append(note)
    return notes


def centre_warnings(flows: Flows) -> list[str]:
    """Name the plan's centres that supplies may not be able to reach."""
    area, notes = flows.problem.area, []
    for which, message in zip(
        cut_off(area, sites=True),
        (
            _("Check how supplies can reach these centres, as they are cut off: {sites}."),
            _("These centres lie in a closed area. Exclude them unless they can work: {sites}."),
        ),
        strict=True,
    ):
        if ids := [each for each in compress(area.site_index, which) if each in flows.open]:
            notes.append(message.format(sites=words.site_listing(area, ids, _MOST_NAMED)))
    return notes


def change_sentences(before: Flows, outcome: Outcome) -> list[str]:
    """Say what a change of the closures does. Both plans are for the same villages and sites."""
    after, area, notes = outcome.flows, outcome.scenario.area, []
    if (blocked := people_blocked(before, after)).sum() >= 0.5:
        message = _("The usual way to their centre is now blocked for {people} in {villages}.")
        notes.append(message.format(**_villages(area, blocked)))
    if area.routes and area.routes.closures.closed and not np.any(cut_off(area)):
        notes.append(_("Nobody is cut off."))
    notes.append(changed_centres(before, after))
    if redirected := round(people_redirected(before, after)):
        notes.append(
            ngettext(
                "{count} person goes to another centre.",
                "{count} people go to another centre.",
                redirected,
            )
        )
    notes.append(_figures(before, after))
    if outcome.plan.status == "approximate" and set(before.open) != set(after.open):
        notes.append(
            _("This plan is not proven best, so part of the change may come from the search.")
        )
    return notes


def _figures(before: Flows, after: Flows) -> str:
    old, new = measure(before), measure(after)
    # Cutting off those who walked farthest would otherwise read as a shorter walk.
    mean_walk = (
        _("The mean walk of those who have a route goes from {old} to {new}.")
        if round(old.everyone.people_with_no_route) or round(new.everyone.people_with_no_route)
        else _("The mean walk goes from {old} to {new}.")
    )
    changes = [
        message.format(old=was, new=now)
        for message, was, now in (
            (_("Need met goes from {old} to {new}."), percent(old.need_met), percent(new.need_met)),
            (
                _("People who get nothing go from {old} to {new}."),
                number(old.people_with_nothing),
                number(new.people_with_nothing),
            ),
            (mean_walk, words.km(old.everyone.mean_km), words.km(new.everyone.mean_km)),
        )
        if was != now
    ]
    return " ".join(changes) or _("Need met and the mean walk stay the same.")


def changed_centres(before: Flows, after: Flows) -> str:
    area, change = after.problem.area, difference(before, after)
    added, dropped = (
        words.site_listing(area, ids, _MOST_NAMED) for ids in (change.added, change.dropped)
    )
    if change.added and change.dropped:
        message = _("The plan now opens {added} in place of {dropped}.")
    elif change.added:
        message = _("The plan now also opens {added}.")
    elif change.dropped:
        message = _("The plan no longer opens {dropped}.")
    else:
        message = _("The plan keeps its centres.")
    return message.format(added=added, dropped=dropped)
