"""A dropped list as the next round of an area that is open."""

from dataclasses import replace

from reliefplan.analysis.matching import may_be_numbered
from reliefplan.model import Scenario
from reliefplan.model.routes import RoutingOptions
from reliefplan.planning.updating import (
    Matchings,
    NewList,
    is_its_village,
    matchings,
    shares_places,
)
from reliefplan.readers import Source
from reliefplan.readers.findings import Question
from reliefplan.readers.lists import area_name
from reliefplan.readers.source import TypedTable
from reliefplan.storage.next_list import choices_to_keep, kept_choices
from reliefplan.ui.pages.data import typed_tables
from reliefplan.ui.pages.data.draft import Draft


def read_as_last_round(source: Source, before: Scenario, its_draft: Draft | None) -> Draft | None:
    """Return the list with an area's choices, sites and roads, unless it is of another area."""
    if before.read_with is None and its_draft is not None and its_draft.layout("villages"):
        before = replace(before, read_with=choices_to_keep(its_draft.options))
    asking = None
    for options in kept_choices(before, source).tries():
        draft = Draft(area_name(source, options), {"villages": source}, options)
        begin(draft, before, its_draft)
        if is_of_area(draft, before):
            return draft
        # It has the rows that were chosen, so it may well be this area's once it can be read.
        if options.where and isinstance(draft.attempt().error, Question):
            asking = asking or draft
    return asking


def begin(draft: Draft, before: Scenario, its_draft: Draft | None) -> None:
    """Make a draft an area's next round. Files that came with the list replace the area's."""
    area = before.area
    if "sites" not in draft.sources and not any(is_its_village(s, area) for s in area.sites):
        draft.sources["sites"] = typed_tables.tables_of_area(before.problem)["sites"]
    if not draft.maps and its_draft is not None:
        draft.maps, draft.routing = dict(its_draft.maps), its_draft.routing
    if "roads" not in draft.maps and area.routes is not None:
        draft.routing = area.routes.options
    draft.is_next_round = True
    draft.answer()  # it is read again, with those sites


def end(draft: Draft, its_draft: Draft | None) -> None:
    """Take from a draft what it had from the area."""
    if isinstance(draft.sources.get("sites"), TypedTable):
        draft.attach("sites", None)
    if its_draft is not None and draft.maps == its_draft.maps:
        draft.maps, draft.routing = {}, RoutingOptions()
    draft.is_next_round, draft.same_places = False, {}


def new_list(draft: Draft) -> NewList:
    """Only for a draft that can be read."""
    attempt = draft.attempt()
    assert attempt.reading is not None
    sites = attempt.lists.get("sites")
    return NewList(
        attempt.reading.area,
        draft.options,
        _roles(draft),
        sites.layout.columns.keys() if sites else None,
        has_distances="distances" in draft.sources,
    )


def _roles(draft: Draft) -> set[str]:
    """An edited table has every column, even those that its file lacked."""
    places = draft.attempt().lists["villages"]
    if not draft.typed_table("villages"):
        return set(places.layout.columns)
    given = {
        "id": not may_be_numbered(entry.id for entry in places.entries),
        "candidate": not all(entry.candidate for entry in places.entries),
        "capacity": any(entry.capacity is not None for entry in places.entries),
        "cost": any(entry.cost is not None for entry in places.entries),
    }
    return {role for role, is_given in given.items() if is_given}


def found(draft: Draft, before: Scenario) -> Matchings:
    """Return the pairs and the doubts, before any answer."""
    key = "matchings", before.area.digest
    return draft.remembered(key, lambda: matchings(before.area, new_list(draft)))


def is_of_area(draft: Draft, before: Scenario) -> bool:
    reading = draft.attempt().reading
    return reading is not None and shares_places(
        before.area, reading.area, found(draft, before).villages
    )


def answers(draft: Draft, before: Scenario, slot: str) -> dict[str, str | None]:
    """Return the planner's answers that still concern a doubt, since the draft may have changed."""
    given = draft.same_places.get(slot, {})
    return {
        place.id: given[place.id] or None
        for place, candidates in getattr(found(draft, before), slot).doubts
        if given.get(place.id) in ("", *(each.id for each in candidates))
    }


def answer(draft: Draft, slot: str, given: dict[str, str | None]) -> None:
    """Note answers. One that names a new place withdraws any other that did."""
    taken = set(given.values()) - {None}
    kept = {old: new for old, new in draft.same_places.get(slot, {}).items() if new not in taken}
    draft.same_places = draft.same_places | {slot: kept | {o: n or "" for o, n in given.items()}}


def forget(draft: Draft, slot: str) -> None:
    draft.same_places = draft.same_places | {slot: {}}


def answered(draft: Draft, before: Scenario) -> Matchings:
    both = found(draft, before)
    return Matchings(
        both.villages.answered(answers(draft, before, "villages")),
        both.sites.answered(answers(draft, before, "sites")),
    )
