"""One visitor's drafts. They live in that visitor's session, and never in a shared cache."""

from contextlib import suppress
from dataclasses import dataclass, field

import streamlit as st

from reliefplan.files.reading import Source
from reliefplan.files.reading.findings import Question
from reliefplan.files.reading.opening import open_sheets
from reliefplan.files.reading.source import TypedTable
from reliefplan.files.scenario_file import is_scenario, scenario_from_json
from reliefplan.language import _
from reliefplan.model import Area, InputError, Scenario
from reliefplan.ui import state
from reliefplan.ui.data_page.carrying import carry_over, surviving_sites
from reliefplan.ui.data_page.draft import Draft

_MOST_UPLOADS_KEPT = 3


@dataclass
class Desk:
    drafts: dict[str, Draft] = field(default_factory=dict)
    """By the key of the area that they change."""
    uploads: list[Draft] = field(default_factory=list)
    """New village lists that are not in use yet. The last is shown."""
    replaced: Scenario | None = None
    """The visitor's own scenario before another took its place."""
    files_taken: int = 0
    news: str = ""


def desk() -> Desk:
    state.visit()  # sets the language, since callbacks run without the shell
    current: Desk = st.session_state.setdefault("desk", Desk())
    return current


def shown_draft() -> Draft:
    current, key = desk(), state.visit().area_key
    if current.uploads:
        return current.uploads[-1]
    if key not in current.drafts:
        current.drafts[key] = Draft.of(state.current_scenario().problem)
    return current.drafts[key]


def take(slot: str, name: str, data: bytes) -> None:
    """Take an uploaded file. One that cannot be read at all changes nothing."""
    desk().files_taken += 1
    try:
        source = Source(name, data)
        if is_scenario(source):
            _open_scenario(source)
            return
        if slot != "distances":
            _check_readable(source)
    except InputError as error:
        state.visit().complaints.append(str(error))
        return
    if slot == "villages":
        _take_villages(source)
    else:
        shown_draft().attach(slot, source)


def _check_readable(source: Source) -> None:
    with suppress(Question):  # the page will ask it
        open_sheets(source, None)


def _open_scenario(source: Source) -> None:
    restore(scenario_from_json(source.data, source.name))
    desk().news = _("{file} is open, with its settings.", file=source.name)


def _take_villages(source: Source) -> None:
    before, draft = shown_draft(), Draft(source.stem, {"villages": source})
    # A corrected file goes with the answers and the other files of its first version.
    is_new_version = before.sources["villages"].name == source.name
    if is_new_version:
        draft.name, draft.options = before.name, before.options
    for slot in "sites", "distances":
        other = before.sources.get(slot)
        if other and not isinstance(other, TypedTable) and (is_new_version or before.changed):
            draft.sources[slot] = other
            if slot in before.edits:
                draft.edits[slot] = before.edits[slot]
    desk().uploads = [*desk().uploads, draft][-_MOST_UPLOADS_KEPT:]


def restore(scenario: Scenario) -> None:
    """Make a whole scenario the visitor's own."""
    current = desk()
    current.replaced = state.own_scenario()
    current.drafts.pop(state.OWN, None)
    current.uploads.clear()
    state.adopt(scenario)


def proposed(area: Area) -> tuple[Scenario, list[str]]:
    """Return the scenario that using an area would give, and the settings that it would lose."""
    current, own = state.current_scenario(), state.own_scenario()
    if not desk().uploads:
        return carry_over(current, area, same_place=True)
    for before in current, own:
        if before and surviving_sites(before.area, area):
            return carry_over(before, area, same_place=True)
    return carry_over(current, area, same_place=False)


def use(draft: Draft, scenario: Scenario) -> None:
    current, key = desk(), state.visit().area_key
    if current.uploads or key != state.OWN:
        current.replaced = state.own_scenario()
    if not current.uploads:
        del current.drafts[key]
    current.uploads.clear()
    current.drafts[state.OWN], draft.changed = draft, False
    state.adopt(scenario)


def discard() -> None:
    """Drop the shown draft, which brings back what was shown before it."""
    current = desk()
    if current.uploads:
        current.uploads.pop()
    else:
        current.drafts.pop(state.visit().area_key, None)
