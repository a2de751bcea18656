"""What the visitor must know about their kept work, with a download if it is at risk."""

import functools
from collections.abc import Callable, Hashable

import streamlit as st

from reliefplan.exports import scenario_bytes
from reliefplan.exports.spreadsheets import csv_bytes
from reliefplan.language import _, listing
from reliefplan.presentation.tables.table import Column, Table
from reliefplan.readers.source import TypedTable
from reliefplan.storage.bundled import APP_FOLDER
from reliefplan.storage.file_names import safe_name
from reliefplan.ui import state
from reliefplan.ui.elements import text
from reliefplan.ui.elements.download_button import download_button
from reliefplan.ui.keeping.keeper import Keeper


def summary(kept: Keeper) -> Hashable:
    """Changes whenever there is something new to show."""
    shown = id(kept.visit.workspaces.get(kept.visit.area_key))  # another tab's change replaces it
    return frozenset(kept.failures.values()), kept.damaged_file, tuple(kept.news), shown


def why_missing(kept: Keeper, area: str) -> str:
    if area.partition("-")[0] != state.OWN:
        return _("The link names an unknown area, {area}.", area=area)
    if kept.store is None:
        return _("A reload does not keep your own data. Open your saved scenario on the Data page.")
    if "" in kept.failures:  # the cause has a notice of its own
        return _("The area at this address cannot be opened for now. Look in the area list later.")
    return _(
        "The area at this address is not here. It was forgotten, or it was kept for another "
        "browser, under another address of this app, or before cookies were cleared. Open its "
        "scenario file on the Data page. If you have none, whoever runs Reliefplan can look for "
        "the area and export it with the command “{command}”.",
        command=owners_command(),
    )


def owners_command(*arguments: str) -> str:
    """Return `reliefplan kept`, as it is typed where the app runs."""
    program = "python run.py" if (APP_FOLDER / "run.py").exists() else "reliefplan"
    return " ".join([program, "kept", *arguments])


def show(kept: Keeper) -> None:
    causes = list(dict.fromkeys(kept.failures.values()))
    if causes:
        names = [name for key, (name, _list) in kept.names().items() if key in kept.failures]
        danger = (
            _("Your work on {areas} is not being kept.", areas=listing(names))
            if names
            else _("Your work is not being kept.")
        )
        advice = _("Until then, download your work before you close or reload this tab.")
        text.notice(" ".join([danger, *causes, advice]), "warning")
    if kept.damaged_file:
        message = _(
            "The store of kept work was damaged, and is set aside as {file} in Reliefplan's data "
            "folder. The areas that could be rescued are in your list; any others need their "
            "scenario files."
        )
        text.notice(message.format(file=kept.damaged_file), "warning")
    for message in kept.news:
        text.notice(message, "warning")
    if not (causes or kept.damaged_file or kept.news):
        return
    with st.container(horizontal=True):
        if causes or kept.damaged_file:
            _downloads(kept)
        if kept.news or kept.damaged_file:
            st.button(_("Understood"), key="dismiss-news", on_click=_dismiss, args=[kept])


def _dismiss(kept: Keeper) -> None:
    kept.news, kept.damaged_file = [], ""


def _downloads(kept: Keeper) -> None:
    state.workspace()  # opens the current area, if no page has yet
    at_risk = {*kept.failures, kept.visit.area_key}
    for key in [key for key in kept.visit.workspaces if key in at_risk]:
        work = kept.work(key)
        make = functools.partial(scenario_bytes, work.workspace.scenario)
        _download(f"{safe_name(work.name)}.json", make, key)
        # A scenario holds only what is in use.
        for index, draft in enumerate(work.unfinished):
            for slot, table in draft.edits.items():
                name = f"{safe_name(draft.name)}-{slot}.csv"
                _download(name, functools.partial(_as_csv, table), f"{key}-{index}-{slot}")


def _as_csv(table: TypedTable) -> bytes:
    headings, *rows = filter(None, table.rows)
    return csv_bytes(Table([Column(str(heading)) for heading in headings], rows))


def _download(name: str, make: Callable[[], bytes], key: str) -> None:
    label = text.plain(_("Download {file}", file=name))
    download_button(label, name, make, key=f"rescue-{key}")
