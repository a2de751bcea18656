"""One visitor's drafts. They are kept with that visitor's areas, and never in a shared cache."""

from contextlib import suppress
from dataclasses import dataclass, field, replace

import streamlit as st

from reliefplan.analysis.round_changes import earlier_round_of
from reliefplan.language import _
from reliefplan.model import Area, InputError, Scenario
from reliefplan.model.area import with_routes_kept
from reliefplan.model.routes import Routes
from reliefplan.planning.refitting import with_pins_fitted
from reliefplan.planning.routing import unrouted
from reliefplan.planning.updating import updated
from reliefplan.readers import Source
from reliefplan.readers.findings import Question
from reliefplan.readers.formats.sheets_of_file import open_sheets
from reliefplan.readers.paths.map_file import holds_only_barriers, is_map_of_lines, open_map
from reliefplan.readers.source import TypedTable
from reliefplan.storage.bundled import TITLES
from reliefplan.storage.next_list import choices_to_keep
from reliefplan.storage.scenario_file import is_scenario, scenario_from_json
from reliefplan.ui import state
from reliefplan.ui.pages.data import update_drafts
from reliefplan.ui.pages.data.draft import KINDS, MAP_SLOTS, Draft
from reliefplan.ui.pages.data.kept_settings import carry_over, for_new_list, surviving_sites
from reliefplan.walks.routed_range import kept_map_covers


@dataclass
class OpenDrafts:
    drafts: dict[str, Draft] = field(default_factory=dict)
    """By the key of the area that they change."""
    uploads_by_area: dict[str, list[Draft]] = field(default_factory=dict)
    """New village lists that are not in use yet, by the key of the area that was open."""
    handed_over: set[str] = field(default_factory=set)
    """The keys of areas whose draft or upload has just become an area of its own."""
    files_taken: int = 0
    news: str = ""

    @property
    def uploads(self) -> list[Draft]:
        """The current area's. The last is shown."""
        return self.uploads_by_area.setdefault(state.visit().area_key, [])

    def drop(self, key: str) -> None:
        self.drafts.pop(key, None)
        self.uploads_by_area.pop(key, None)


def follows_from_area(draft: Draft) -> bool:
    """Whether a draft only shows its area as tables, and so can be made again."""
    has_files = not all(isinstance(each, TypedTable) for each in draft.sources.values())
    return not (draft.changed or draft.edits or draft.maps or has_files)


def copy_of(draft: Draft, name: str) -> Draft:
    by_slot = {key: dict(value) for key, value in vars(draft).items() if isinstance(value, dict)}
    copy = replace(draft, **by_slot)  # type: ignore[arg-type]
    copy.rename(name)
    copy.changed = draft.changed
    return copy


def drafts_of_visit() -> OpenDrafts:
    state.visit()  # sets the language, since callbacks run without the shell
    current: OpenDrafts = st.session_state.setdefault("drafts", OpenDrafts())
    return current


def shown_draft() -> Draft:
    current, key = drafts_of_visit(), state.visit().area_key
    if current.uploads:
        _update_is_next_round(current.uploads[-1])
        return current.uploads[-1]
    if key not in current.drafts:
        current.drafts[key] = Draft.of(state.current_scenario().problem)
    current.drafts[key].follow_routes(state.current_scenario().area)
    return current.drafts[key]


def take(slot: str, name: str, data: bytes) -> None:
    """Take an uploaded file. One that cannot be read at all changes nothing."""
    drafts_of_visit().files_taken += 1
    try:
        source = Source(name, data)
        if is_scenario(source):
            _open_scenario(source)
        elif slot in MAP_SLOTS:
            open_map(source)
            shown_draft().attach_map(slot, source)
        elif slot == "villages" and is_map_of_lines(source):
            shown_draft().attach_map("barriers" if holds_only_barriers(source) else "roads", source)
        elif slot == "villages":
            _check_readable(slot, source)
            _take_villages(source)
        else:
            _attach(shown_draft(), slot, source)
    except InputError as error:
        state.visit().complaints.append(str(error))


def _attach(draft: Draft, slot: str, source: Source) -> None:
    """Add sites or distances. A faulty file of distances never replaces one that works."""
    if slot == "sites":
        _check_readable(slot, source)
    elif slot in draft.sources and draft.attempt().reading:
        trial = copy_of(draft, draft.name)
        trial.attach(slot, source)
        if (error := trial.attempt().error) and not isinstance(error, Question):
            raise error
    draft.attach(slot, source)


def _check_readable(slot: str, source: Source) -> None:
    with suppress(Question):  # the page will ask it
        open_sheets(source, None, KINDS[slot].most)


def _open_scenario(source: Source) -> None:
    scenario = scenario_from_json(source.data, source.name)
    state.adopt(scenario, as_new=True)
    drafts_of_visit().news = _("{file} is open, with its settings.", file=source.name)


def _take_villages(source: Source) -> None:
    before, draft = shown_draft(), Draft(source.stem, {"villages": source})
    old = before.sources["villages"]
    files = {
        slot: each for slot, each in before.sources.items() if not isinstance(each, TypedTable)
    }
    # A corrected list keeps its answers and its other files. So does one that arrives after them.
    has_files = bool(files or before.maps)
    comes_after = has_files and before.changed and "villages" not in files
    if old.name == source.name or comes_after:
        draft.maps, draft.routing = dict(before.maps), before.routing
        draft.drops_routes = before.drops_routes
        draft.sources, draft.options = files | draft.sources, before.options
        draft.edits = {
            slot: before.edits[slot] for slot in files.keys() & before.edits.keys() - {"villages"}
        }
    if old.name != source.name and not (comes_after and files) and not corrects(draft):
        draft = _as_next_round(source) or draft
    drafts_of_visit().uploads.append(draft)


def _as_next_round(source: Source) -> Draft | None:
    """Look among the own areas that are open, the current one first, and go to the one found."""
    visit, drafts = state.visit(), drafts_of_visit().drafts
    for key in sorted(visit.workspaces, key=lambda key: key != visit.area_key):
        if key in TITLES:
            continue
        before = visit.workspaces[key].scenario
        draft = update_drafts.read_as_last_round(source, before, drafts.get(key))
        if draft is not None and (key == visit.area_key or draft.attempt().reading):
            visit.area_key = key
            return draft
    return None


def may_update(draft: Draft) -> bool:
    """Whether a draft is a new list that shares its places with the current area."""
    if draft not in drafts_of_visit().uploads or draft.is_next_round:
        return bool(draft.is_next_round)
    before, reading = state.current_scenario(), draft.attempt().reading
    # A region's list is not the next round of a bundled commune that happens to lie in it.
    if (
        reading
        and not state.on_own_area()
        and len(reading.area.villages) > 2 * len(before.area.villages)
    ):
        return False
    return update_drafts.is_of_area(draft, before)


def _update_is_next_round(upload: Draft) -> None:
    """Decide again whether a list is the area's next round, as answers change its places."""
    if upload.is_next_round is False or not state.on_own_area() or not upload.attempt().reading:
        return
    is_of_area = update_drafts.is_of_area(upload, state.current_scenario())
    if upload.is_next_round and not is_of_area:
        set_next_round(upload, False)
        upload.is_next_round = None
    elif upload.is_next_round is None and is_of_area and not corrects(upload):
        set_next_round(upload, True)


def set_next_round(upload: Draft, wanted: bool) -> None:
    its_draft = drafts_of_visit().drafts.get(state.visit().area_key)
    if wanted:
        update_drafts.begin(upload, state.current_scenario(), its_draft)
    else:
        update_drafts.end(upload, None if corrects(upload) else its_draft)


def earlier_routes(draft: Draft) -> Routes | None:
    """Return the routes of the area that a draft changes, whose map and closures it takes over."""
    is_another_area = draft in drafts_of_visit().uploads and not (
        draft.is_next_round or corrects(draft)
    )
    return None if is_another_area else state.current_scenario().area.routes


def can_route(draft: Draft, area: Area) -> bool:
    """Whether there is a map for these places: the draft's file, or the one that was kept."""
    return "roads" in draft.maps or (
        not draft.drops_routes and kept_map_covers(earlier_routes(draft), area)
    )


def proposed(area: Area) -> tuple[Scenario, list[str]]:
    """Return the scenario that using an area would give, and the settings that it would lose.

    Raises InputError if a next round lacks its sites or its distances.
    """
    current, draft = state.current_scenario(), shown_draft()
    if draft.is_next_round:
        found = update_drafts.answered(draft, current)
        scenario = updated(current, update_drafts.new_list(draft), found)
        return unrouted(scenario) if draft.drops_routes else scenario, []
    if not isinstance(draft.sources["villages"], TypedTable):
        current = replace(current, read_with=choices_to_keep(draft.options))
    if drafts_of_visit().uploads and not corrects(draft):
        current = replace(current, earlier=None)
    can_route_again = with_routes_kept(current.area, area) is None and can_route(draft, area)
    if draft.drops_routes or can_route_again:
        current = unrouted(current)
    if drafts_of_visit().uploads and not (
        state.on_own_area() and surviving_sites(current.area, area)
    ):
        return for_new_list(current, area, draft.options), []
    return carry_over(current, area)


def use(draft: Draft, scenario: Scenario) -> None:
    """Put a draft to use. Edits and corrections change the own area; all else makes a new one."""
    current, key, before = drafts_of_visit(), state.visit().area_key, state.workspace()
    uploads, same_place = current.uploads, surviving_sites(before.scenario.area, scenario.area)
    is_new = not state.on_own_area() or (bool(uploads) and not (same_place and corrects(draft)))
    if not uploads:
        current.drafts.pop(key, None)
    # Earlier tries go, since their files are still at hand. What was typed into them is not.
    uploads[:] = [each for each in uploads if each is not draft and each.edits]
    if scenario.area.villages != before.scenario.area.villages:
        scenario = with_pins_fitted(scenario)
    state.adopt(scenario, as_new=is_new)
    if is_new:
        current.handed_over.add(key)
    current.drafts[state.visit().area_key], draft.changed = draft, False
    draft.drops_routes, draft.is_next_round = False, None


def use_as_next_round(draft: Draft, scenario: Scenario) -> None:
    """Put the next round in place of the current area. A bundled one stays as it is."""
    current, key, picked = drafts_of_visit(), state.visit().area_key, state.workspace().picked
    current.uploads[:] = [each for each in current.uploads if each is not draft and each.edits]
    if not state.on_own_area():
        current.handed_over.add(key)
    state.adopt(scenario)
    site_ids = earlier_round_of(scenario).site_ids
    state.pick(tuple(site_ids[site] for site in picked if site in site_ids))
    state.workspace().showing_picked = False
    draft.rename(scenario.area.name)
    reading = draft.attempt().reading
    if reading is None or reading.area != unrouted(scenario).area:
        # The list alone does not give the sites or the distances that were kept.
        draft = replace(
            Draft.of(scenario.problem), maps=draft.maps, routing=draft.routing, _area=scenario.area
        )
    draft.changed = draft.drops_routes = False
    draft.is_next_round, draft.same_places = None, {}
    current.drafts[state.visit().area_key] = draft


def corrects(upload: Draft) -> bool:
    """Whether an upload is the current area's file again, and would replace nothing typed."""
    before = drafts_of_visit().drafts.get(state.visit().area_key)
    if before is None or follows_from_area(before):
        return upload.name == state.current_scenario().area.name
    return not before.edits and before.sources["villages"].name == upload.sources["villages"].name


def discard() -> None:
    """Drop the shown draft, which brings back what was shown before it."""
    current = drafts_of_visit()
    if current.uploads:
        current.uploads.pop()
    else:
        current.drafts.pop(state.visit().area_key, None)
