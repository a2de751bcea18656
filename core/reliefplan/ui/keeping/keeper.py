"""Holding one tab's areas in step with the store.

Pages change their workspace as they like. `sync` finds the changes by comparing.
"""

import logging
import threading

import streamlit as st

from reliefplan.language import _
from reliefplan.model import InputError
from reliefplan.storage.bundled import TITLES
from reliefplan.storage.kept_work import database
from reliefplan.storage.kept_work.browser_store import BrowserStore, Entry, OvertakenError
from reliefplan.storage.kept_work.database import DamageError, KeepingError
from reliefplan.storage.kept_work.packing import DOES_NOT_FIT
from reliefplan.ui import state
from reliefplan.ui.keeping import cookie
from reliefplan.ui.keeping.area_versions import AreaVersions
from reliefplan.ui.keeping.area_work import AreaWork
from reliefplan.ui.keeping.two_tabs import ClashError, merged, with_address_of
from reliefplan.ui.pages.data import open_drafts

_TRIES = 3


def keeper() -> "Keeper":
    visit = state.visit()
    if "keeper" not in st.session_state:
        key = cookie.browser_key() if database.is_on() else None
        store = BrowserStore(key) if key else None
        st.session_state["keeper"] = Keeper(visit, open_drafts.drafts_of_visit(), store)
    current: Keeper = st.session_state["keeper"]
    return current


class Keeper:
    """Saves, restores, merges and undoes the work of one tab.

    It uses nothing of Streamlit's, so it can still save when a run is being stopped.
    """

    def __init__(
        self, visit: state.Visit, drafts: open_drafts.OpenDrafts, store: BrowserStore | None
    ) -> None:
        self.visit, self.store = visit, store
        self.entries: dict[str, Entry] = {}
        self.failures: dict[str, str] = {}
        """Why areas are not kept, by key. The empty key stands for the whole store."""
        self.damaged_file = ""
        self.news: list[str] = []
        """Shown until the visitor dismisses it."""
        self._drafts = drafts
        self._areas: dict[str, AreaVersions] = {}
        self._store_id = ""
        self._lock = threading.RLock()  # a run that is ending overlaps the next

    def work(self, key: str) -> AreaWork:
        draft = self._drafts.drafts.get(key)
        return AreaWork(
            self.visit.workspaces[key],
            draft if draft and not open_drafts.follows_from_area(draft) else None,
            list(self._drafts.uploads_by_area.get(key, [])),
        )

    def _install(self, key: str, work: AreaWork) -> None:
        self._drafts.drop(key)
        self.visit.workspaces[key], self._drafts.uploads_by_area[key] = work.workspace, work.uploads
        if work.draft:
            self._drafts.drafts[key] = work.draft

    def tell(self, message: str) -> None:
        self.news = [*(each for each in self.news if each != message), message]

    def sync(self, also_open: str = "") -> None:
        """Take up other tabs' changes, and save this one's. It notes failures, and raises none."""
        with self._lock:
            for _try in range(_TRIES):
                self.failures, again = {}, False
                try:
                    self._list()
                except KeepingError as error:
                    self.failures[""], again = str(error), isinstance(error, DamageError)
                wanted = {also_open, self.visit.area_key} & self.entries.keys()
                for key in [*self.visit.workspaces, *wanted - self.visit.workspaces.keys()]:
                    try:
                        self._sync_area(key)
                    except (KeepingError, InputError) as error:
                        self.failures[key] = str(error)
                        again |= isinstance(error, DamageError | OvertakenError)
                    except Exception:  # the page must still come, with its downloads
                        logging.getLogger("reliefplan").exception("Keeping failed")
                        self.failures[key] = _("Reliefplan ran into a fault of its own.")
                if self.visit.area_key not in TITLES.keys() | self.visit.workspaces.keys():
                    self.visit.area_key, again = state.FIRST_AREA, True
                if not again and self.visit.workspaces.keys() <= self._areas.keys():
                    break

    def _list(self) -> None:
        if self.store is None:
            return
        store_id, self.entries = self.store.entries()
        if store_id == self._store_id:
            return
        last_saved = max((entry.saved_at for entry in self.entries.values()), default=0)
        if (aside := database.last_set_aside()) and aside[0] > last_saved:
            self.damaged_file = aside[1]
        self._store_id = store_id
        for key, area in self._areas.items():  # what a new store lacks was lost, not forgotten
            if area.revision and key not in self.entries:
                area.revision, area.is_kept = None, False

    def _sync_area(self, key: str) -> None:
        area = self._areas.get(key) or AreaVersions()
        if key in TITLES and key not in self._areas:
            area.note(AreaWork(state.bundled_workspace(key)))
            area.base, area.is_kept = area.versions[-1], True
        self._areas[key] = area
        if key in self.visit.workspaces:
            area.note(self.work(key))
        if key in self._drafts.handed_over:
            self._drafts.handed_over.remove(key)
            area.drop_steps_with("uploads", *["draft"] * (key in TITLES))
        if self.store is None or "" in self.failures:
            area.record()
            if not area.is_kept and database.is_on():
                self.failures[key] = self.failures.get("") or _(
                    "This browser gave no cookie. Allow cookies for this address."
                )
            return
        entry = self.entries.get(key)
        if entry is None and area.revision:
            message = _("{area} was forgotten in another tab, or by whoever runs Reliefplan.")
            self.tell(message.format(area=self.work(key).name))
            self._drop(key)
            return
        if entry and entry.revision != area.revision:
            self._take_up(self.store, key, area)
        if not area.is_kept:
            work = self.work(key)
            self.entries[key] = self.store.write(
                key,
                area.record(),
                name=work.name,
                unfinished=work.unfinished_name,
                replaces=area.revision,
            )
            area.base, area.revision = area.versions[-1], self.entries[key].revision
            area.is_kept = True

    def _take_up(self, store: BrowserStore, key: str, area: AreaVersions) -> None:
        try:
            record, revision = store.read(key)
            versions = area.taken_in(record)
            if key not in self.visit.workspaces:
                self._install(key, area.restored(versions))
                area.is_kept = True
            else:
                self._merge(key, area, versions)
        except DOES_NOT_FIT as error:
            logging.getLogger("reliefplan").warning("Kept work on %s does not fit: %s", key, error)
            message = _(
                "The kept work on {area} cannot be opened, and is left as it is. It may need a "
                "newer Reliefplan."
            )
            raise KeepingError(message.format(area=self.entries[key].name)) from error
        area.base = area.versions[-1] if area.is_kept else versions[-1]
        area.revision = revision

    def _merge(self, key: str, area: AreaVersions, versions: list) -> None:
        base, ours, theirs, name = area.base, area.versions[-1], versions[-1], self.work(key).name
        had_changes, overruled = not area.is_kept, list[str]()
        if key in TITLES and (had_changes or key == self.visit.area_key):
            base, theirs = with_address_of(ours, base), with_address_of(ours, theirs)
        try:
            both = merged(base, ours, theirs, overruled)
            if both == ours and not had_changes:
                return
            work = area.restored(versions if both == versions[-1] else [*versions, both])
        except (ClashError, *DOES_NOT_FIT):
            mine = self.work(key)
            self._install(key, area.restored(versions))
            area.is_kept = True
            copy_key = self._add_copy(mine, stay=self.visit.area_key != key)
            message = _(
                "Another tab changed the same part of {area}. Its version keeps that name, and "
                "this tab's version is now {copy}."
            )
            self.tell(message.format(area=name, copy=self.work(copy_key).name))
            return
        area.is_kept = not had_changes
        if both != ours:
            self._install(key, work)
        if overruled:
            message = _(
                "Another tab had changed the same setting of {area}. Yours replaced it; Undo "
                "brings the other back."
            )
            self.tell(message.format(area=name))
        elif both != ours and key == self.visit.area_key:
            self.tell(_("{area} now includes changes made in another tab.", area=name))

    def _drop(self, key: str) -> None:
        for each in self.visit.workspaces, self._areas, self.entries, self.failures:
            each.pop(key, None)
        self._drafts.drop(key)

    def open(self, key: str) -> bool:
        """Make an area the current one, if it is there."""
        self.sync(also_open=key)
        if key in TITLES or key in self.visit.workspaces:
            self.visit.area_key = key
        elif key in self.failures:
            self.tell(self.failures[key])
        return self.visit.area_key == key

    def names(self) -> dict[str, tuple[str, str]]:
        """Return the name of each area with work on it, and that of its unfinished list."""
        names = {key: (entry.name, entry.unfinished) for key, entry in self.entries.items()}
        for key in list(self.visit.workspaces):
            work = self.work(key)
            names[key] = work.name, work.unfinished_name
        return names

    def has_unkept_work(self) -> bool:
        """Whether a reload would lose more than the address holds."""
        works = {key: self.work(key) for key in list(self.visit.workspaces)}
        return any(
            key not in TITLES or work.unfinished or work.workspace.scenario.pinned
            for key, work in works.items()
            if self.store is None or key in self.failures
        )

    def can_undo(self) -> bool:
        area = self._areas.get(self.visit.area_key)
        return area is not None and len(area.versions) > 1

    def undo(self) -> None:
        with self._lock:
            if not self.can_undo():
                return
            area = self._areas[self.visit.area_key]
            try:
                self._install(self.visit.area_key, area.restored(area.versions[:-1]))
            except DOES_NOT_FIT:
                self.tell(_("The step before this one cannot be opened, so nothing was undone."))

    def rename(self, name: str) -> None:
        with self._lock:
            key = self.visit.area_key
            self._install(key, self.work(key).named(name))

    def copy(self) -> None:
        with self._lock:
            self._add_copy(self.work(self.visit.area_key), stay=False)

    def _add_copy(self, work: AreaWork, *, stay: bool) -> str:
        taken = {name for name, _unfinished in self.names().values()}
        names = (f"{work.name} ({count})" for count in range(2, len(taken) + 3))
        key = state.new_own_key()
        self._install(key, work.named(next(name for name in names if name not in taken)))
        if not stay:
            self.visit.area_key = key
        return key

    def forget(self, keys: list[str]) -> None:
        """Delete areas, or all that was done to bundled ones. Raises KeepingError."""
        with self._lock:
            # A store that could not be listed may hold work on any bundled area.
            may_be_stored = self.entries.keys() | (TITLES.keys() if "" in self.failures else ())
            if self.store is not None and may_be_stored & set(keys):
                self.store.forget(keys)
            self._after_forgetting(keys)

    def forget_all(self) -> None:
        """Delete this browser's work, even what this tab has not seen. Raises KeepingError."""
        with self._lock:
            if self.store is not None:
                self.store.forget_all()
            self._after_forgetting(list(self.names()))

    def _after_forgetting(self, keys: list[str]) -> None:
        for key in keys:
            self._drop(key)
        self.news = []
        self.sync()
