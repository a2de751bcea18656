"""One visitor's drafts. They live in that visitor's session, and never in a shared cache."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import streamlit as st

from reliefplan.language import _
from reliefplan.model import Area, InputError, Scenario
from reliefplan.readers import Source
from reliefplan.readers.findings import Question
from reliefplan.readers.formats.sheets_of_file import open_sheets
from reliefplan.readers.source import TypedTable
from reliefplan.storage.scenario_file import is_scenario, scenario_from_json
from reliefplan.ui import state
from reliefplan.ui.pages.data.draft import KINDS, Draft
from reliefplan.ui.pages.data.kept_settings import carry_over, surviving_sites

_MOST_UPLOADS_KEPT = 3


class Earlier(NamedTuple):
    """The visitor's own work before another area took its place."""

    name: str
    scenario: Scenario | None
    draft: Draft | None
    uploads: list[Draft]


@dataclass
class OpenDrafts:
    drafts: dict[str, Draft] = field(default_factory=dict)
    """By the key of the area that they change."""
    uploads: list[Draft] = field(default_factory=list)
    """New village lists that are not in use yet. The last is shown."""
    earlier: Earlier | None = None
    files_taken: int = 0
    news: str = ""


def drafts_of_visit() -> OpenDrafts:
    state.visit()  # sets the language, since callbacks run without the shell
    current: OpenDrafts = st.session_state.setdefault("drafts", OpenDrafts())
    return current


def shown_draft() -> Draft:
    current, key = drafts_of_visit(), state.visit().area_key
    if current.uploads:
        return current.uploads[-1]
    if key not in current.drafts:
        current.drafts[key] = Draft.of(state.current_scenario().problem)
    return current.drafts[key]


def take(slot: str, name: str, data: bytes) -> None:
    """Take an uploaded file. One that cannot be read at all changes nothing."""
    drafts_of_visit().files_taken += 1
    try:
        source = Source(name, data)
        if is_scenario(source):
            _open_scenario(source)
        elif slot == "villages":
            _check_readable(slot, source)
            _take_villages(source)
        else:
            _attach(shown_draft(), slot, source)
    except InputError as error:
        state.visit().complaints.append(str(error))


def _attach(draft: Draft, slot: str, source: Source) -> None:
    """Distances that work give way only to others that do."""
    if slot == "sites":
        _check_readable(slot, source)
    elif slot in draft.sources and draft.attempt().reading:
        trial = replace(draft, sources=dict(draft.sources), edits=dict(draft.edits))
        trial.attach(slot, source)
        if (error := trial.attempt().error) and not isinstance(error, Question):
            raise error
    draft.attach(slot, source)


def _check_readable(slot: str, source: Source) -> None:
    with suppress(Question):  # the page will ask it
        open_sheets(source, None, KINDS[slot].most)


def _open_scenario(source: Source) -> None:
    scenario = scenario_from_json(source.data, source.name)
    _set_aside(drafts_of_visit().uploads)
    state.adopt(scenario)
    drafts_of_visit().news = _("{file} is open, with its settings.", file=source.name)


def _take_villages(source: Source) -> None:
    before, draft = shown_draft(), Draft(source.stem, {"villages": source})
    old = before.sources["villages"]
    files = {
        slot: each for slot, each in before.sources.items() if not isinstance(each, TypedTable)
    }
    # A corrected list keeps its answers and its other files. So does one that arrives after them.
    if old.name == source.name or (files and before.changed and "villages" not in files):
        draft.sources, draft.options = files | draft.sources, before.options
        draft.edits = {
            slot: before.edits[slot] for slot in files.keys() & before.edits.keys() - {"villages"}
        }
    drafts_of_visit().uploads = [*drafts_of_visit().uploads, draft][-_MOST_UPLOADS_KEPT:]


def _set_aside(uploads: list[Draft]) -> None:
    """Make room for another own area, and keep a way back to the work that was there."""
    current, own = drafts_of_visit(), state.own_scenario()
    draft = current.drafts.pop(state.OWN, None)
    name = uploads[-1].name if uploads else own.area.name if own else None
    current.earlier = None if name is None else Earlier(name, own, draft, uploads)
    current.uploads = []


def go_back() -> None:
    current = drafts_of_visit()
    if (earlier := current.earlier) is None:
        return
    _set_aside(current.uploads)
    current.uploads = earlier.uploads
    if earlier.scenario is not None:
        state.adopt(earlier.scenario)
    if earlier.draft is not None:
        current.drafts[state.OWN] = earlier.draft


def proposed(area: Area) -> tuple[Scenario, list[str]]:
    """Return the scenario that using an area would give, and the settings that it would lose."""
    current, own = state.current_scenario(), state.own_scenario()
    if not drafts_of_visit().uploads:
        return carry_over(current, area, same_place=True)
    for before in current, own:
        if before and surviving_sites(before.area, area):
            return carry_over(before, area, same_place=True)
    return carry_over(current, area, same_place=False)


def use(draft: Draft, scenario: Scenario) -> None:
    current, key = drafts_of_visit(), state.visit().area_key
    if not current.uploads:
        del current.drafts[key]
    if current.uploads or key != state.OWN:
        _set_aside([])
    current.drafts[state.OWN], draft.changed = draft, False
    state.adopt(scenario)


def discard() -> None:
    """Drop the shown draft, which brings back what was shown before it."""
    current = drafts_of_visit()
    if current.uploads:
        current.uploads.pop()
    else:
        current.drafts.pop(state.visit().area_key, None)


def has_pending_work() -> bool:
    return bool(drafts_of_visit().uploads) or any(
        draft.changed for draft in drafts_of_visit().drafts.values()
    )
