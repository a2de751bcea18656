"""Choosing the area to work on, and undoing, renaming, copying and forgetting."""

import hashlib
from collections import Counter

import streamlit as st

from reliefplan.language import _, listing
from reliefplan.storage.bundled import TITLES
from reliefplan.storage.kept_work.database import KeepingError
from reliefplan.ui import state
from reliefplan.ui.elements import text, widgets
from reliefplan.ui.elements.widgets import choice
from reliefplan.ui.keeping.keeper import Keeper, keeper

_LONGEST_NAME = 80


def show_areas() -> None:
    kept = keeper()
    labels = _labels(kept)
    # A widget remembers its options by their labels, so other labels need another widget.
    mark = hashlib.sha256(ascii(labels).encode("ascii")).hexdigest()[:8]
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall", key="areas"):
        widgets.bound(
            choice,
            _("Area"),
            name="area" if labels == TITLES else f"area-{mark}",
            value=kept.visit.area_key,
            on_change=lambda key: keeper().open(key),
            labels=labels,
        )
        with st.container(horizontal=True, gap="xsmall", width="content", key="area-actions"):
            st.button(
                _("Undo"),
                key="undo-area",
                type="tertiary",
                on_click=lambda: keeper().undo(),
                disabled=not kept.can_undo(),
            )
            if st.button(_("Manage"), key="manage-area", type="tertiary"):
                st.dialog(_("Manage this area"))(_manage)()
    if kept.store is None and kept.has_unkept_work():
        text.note(_("Nothing is kept here. Save the scenario on the Data page before you leave."))


def _labels(kept: Keeper) -> dict[str, str]:
    names = kept.names()
    own = sorted(names.keys() - TITLES.keys(), key=lambda key: (names[key][0].casefold(), key))
    labels, uses = {}, Counter[str]()
    for key in *own, *TITLES:
        name, unfinished = names.get(key) or (TITLES[key], "")
        label = name if key in TITLES else _("Yours: {name}", name=name)
        if unfinished == name:
            label = _("{area} (unfinished edits)", area=label)
        elif unfinished:
            label = _("{area} (unfinished: {name})", area=label, name=unfinished)
        uses[label] += 1
        labels[key] = label if uses[label] == 1 else f"{label} · {uses[label]}"
    return labels


def _manage() -> None:
    kept, name = keeper(), state.current_scenario().area.name
    key = kept.visit.area_key
    if kept.store is not None and not kept.failures:
        text.note(
            _(
                "Your work is kept as you go, for this browser alone. To hand it on, or as a "
                "backup, save the scenario on the Data page."
            )
        )
    if state.on_own_area():
        with (
            st.form("rename-area", border=False),
            st.container(horizontal=True, vertical_alignment="bottom"),
        ):
            typed = st.text_input(_("Name of this area"), name, max_chars=_LONGEST_NAME).strip()
            if st.form_submit_button(_("Rename")) and typed:
                kept.rename(typed)
                st.rerun()
    with st.container(horizontal=True):
        if st.button(_("Make a copy")):
            kept.copy()
            st.rerun()
        label = _("Forget this area") if state.on_own_area() else _("Forget my changes")
        with st.popover(label):
            question = _("This deletes your work on {area}, and cannot be undone.", area=name)
            _confirm_forgetting(kept, [key], question, "one")
        with st.popover(_("Forget everything")):
            question = _("This deletes all the work of this browser, and cannot be undone.")
            _confirm_forgetting(kept, list(kept.names()), question, "all")


def _confirm_forgetting(kept: Keeper, keys: list[str], question: str, name: str) -> None:
    text.paragraph(question)
    names = kept.names()
    if lists := [names[key][1] for key in keys if key in names and names[key][1]]:
        text.paragraph(_("Unfinished edits go too: {lists}.", lists=listing(lists)))
    if st.button(_("Delete for good"), key=f"forget-{name}", type="primary"):
        try:
            kept.forget(keys)
        except KeepingError as error:
            text.notice(_("Nothing was deleted. {cause}", cause=error), "error")
        else:
            st.rerun()
