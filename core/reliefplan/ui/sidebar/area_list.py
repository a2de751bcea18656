"""Choosing the area to work on, and undoing, renaming, copying and forgetting."""

import hashlib
from collections import Counter
from collections.abc import Callable

import streamlit as st

from reliefplan.language import _, listing
from reliefplan.storage.bundled import TITLES
from reliefplan.storage.kept_work.database import KeepingError, last_set_aside
from reliefplan.ui import state
from reliefplan.ui.elements import text, widgets
from reliefplan.ui.elements.widgets import choice
from reliefplan.ui.keeping.keeper import Keeper, keeper
from reliefplan.ui.keeping.notices import owners_command
from reliefplan.ui.pages.data.open_drafts import drafts_of_visit

_LONGEST_NAME = 80


def show_areas(*, with_new_list: bool) -> None:
    """On the page that shows a new list, it stands in for the area under which it waits."""
    kept = keeper()
    labels = _labels(kept)
    if with_new_list and (uploads := drafts_of_visit().uploads):
        labels[kept.visit.area_key] = _("New: {name}", name=uploads[-1].name)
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
                "Your work is kept on the computer that runs Reliefplan. This browser alone can "
                "open it, until its cookies are cleared. To hand it on, or as a backup, save the "
                "scenario on the Data page."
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
            _say_what_goes(kept, [key], question)
            if kept.store is not None and last_set_aside():
                message = _(
                    "A damaged store that was set aside may still hold it. Whoever runs "
                    "Reliefplan can delete all kept work with the command “{command}”."
                )
                text.note(message.format(command=owners_command("forget", "--all")))
            _delete_button("one", lambda: kept.forget([key]))
        with st.popover(_("Forget this browser's work")):
            question = _("This deletes all the work in your list of areas, and cannot be undone.")
            _say_what_goes(kept, list(kept.names()), question)
            message = _(
                "Any work from other browsers, from before cookies were cleared or in a damaged "
                "store stays on the disk. Whoever runs Reliefplan can delete it all with the "
                "command “{command}”."
            )
            text.note(message.format(command=owners_command("forget", "--all")))
            _delete_button("all", kept.forget_all)


def _say_what_goes(kept: Keeper, keys: list[str], question: str) -> None:
    text.paragraph(question)
    names = kept.names()
    if lists := [names[key][1] for key in keys if key in names and names[key][1]]:
        text.paragraph(_("Unfinished edits go too: {lists}.", lists=listing(lists)))


def _delete_button(name: str, forget: Callable[[], None]) -> None:
    if st.button(_("Delete for good"), key=f"forget-{name}", type="primary"):
        try:
            forget()
        except KeepingError as error:
            text.notice(_("Nothing was deleted. {cause}", cause=error), "error")
        else:
            st.rerun()
