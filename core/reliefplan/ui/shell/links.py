"""The page address, which names an own area, or restores a bundled one with its settings.

Each setting goes by its name in the library, and only if it differs from the default.
"""

from dataclasses import replace

import streamlit as st

from reliefplan.language import LANGUAGES, _, set_language
from reliefplan.model import InputError
from reliefplan.model.declaration import Number
from reliefplan.model.register import Registration
from reliefplan.model.scenario import SETTINGS
from reliefplan.storage.bundled import TITLES
from reliefplan.ui import state
from reliefplan.ui.keeping.keeper import keeper
from reliefplan.ui.keeping.notices import why_missing

_PICKED = "open", "stocks", "register"


def restore() -> None:
    """Take up what the address says. Do this once, when a visit begins."""
    asked, visit = st.query_params.to_dict(), state.visit()
    browser_language = (st.context.locale or "")[:2].lower()
    known = (code for code in (asked.get("lang"), browser_language) if code in LANGUAGES)
    visit.language = next(known, visit.language)
    set_language(visit.language)
    settings = [name for name in (*SETTINGS, *_PICKED) if name in asked]
    kept = keeper()
    kept.sync()
    latest_first = sorted(kept.entries, key=lambda key: -kept.entries[key].saved_at)
    area = asked.get("area", latest_first[0] if latest_first and not settings else visit.area_key)
    if area == state.OWN:
        area = next((key for key in latest_first if key not in TITLES), area)
    if not kept.open(area):
        if area not in kept.entries:
            kept.tell(why_missing(kept, area))
    elif area in TITLES and settings:
        # A link means the same to everyone. Pins stay, and Undo brings back the kept settings.
        work, usual = state.workspace(), state.bundled_workspace(area).scenario
        work.scenario, work.showing_picked = replace(usual, pinned=work.scenario.pinned), False
        for name in sorted(settings, key=_order):
            _apply(name, asked[name])


def _order(name: str) -> int:
    """Tonnes need a weight, so those that rest on other settings come after all the rest."""
    if name in _PICKED:
        return 2
    return int(name == "ration" or bool(SETTINGS[name].stands_for))


def _apply(name: str, text: str) -> None:
    work = state.workspace()
    try:
        if name == "open":
            work.scenario.area.site_indices(_ids(text))
            state.pick(_ids(text))
        elif name == "stocks":
            sites = _ids(st.query_params.get("open", ""))
            state.pick(sites if work.picked else (), [float(units) for units in _ids(text)])
        elif name == "register":
            state.pick(work.picked, work.picked_stocks, tuple(map(_registration, _ids(text))))
        else:
            value = SETTINGS[name].kind.from_text(text)
            work.scenario = work.scenario.with_settings(**{name: value})
    except ValueError as error:
        cause = str(error) if isinstance(error, InputError) else _("It is not a number.")
        message = _("The link's “{name}” was not used. {cause}", name=name, cause=cause)
        state.visit().complaints.append(message)


def _registration(text: str) -> Registration:
    village, centre, people = text.split(":")
    return Registration(village, centre, float(people))


def _ids(text: str) -> tuple[str, ...]:
    return tuple(filter(None, text.split(",")))


def publish() -> None:
    """Make the address match the visit. Of an own area, only its random key goes into it."""
    visit, work = state.visit(), state.workspace()
    wanted = {"area": visit.area_key}
    if not state.on_own_area():
        derived = work.scenario.derived_settings()
        for name, value in work.scenario.changed_settings().items():
            if name not in derived:
                wanted[name] = SETTINGS[name].kind.to_text(value)
        if work.showing_picked:
            wanted["open"] = ",".join(work.picked)
            if work.picked_stocks is not None:
                wanted["stocks"] = ",".join(map(Number().to_text, work.picked_stocks))
            if work.picked_register:
                wanted["register"] = ",".join(
                    f"{entry.village}:{entry.centre}:{Number().to_text(entry.people)}"
                    for entry in work.picked_register
                )
    wanted["lang"] = visit.language
    if st.query_params.to_dict() != wanted:
        st.query_params.from_dict(wanted)
