"""The versions of an area's work that Undo can reach."""

from typing import Any

from reliefplan.storage.kept_work.browser_store import Record
from reliefplan.storage.kept_work.packing import Parts
from reliefplan.ui.keeping.area_work import AreaWork
from reliefplan.ui.keeping.schema import AREA_WORK

MOST_STEPS = 30
_MOST_BYTES_OF_STEPS = 50 * 2**20


class AreaVersions:
    def __init__(self) -> None:
        self.parts = Parts()
        self.versions: list[Any] = []
        """The last is the present."""
        self.base: Any = None
        """The version that the store has, or that needs no keeping."""
        self.revision: str | None = None
        self.is_kept = True

    def note(self, work: AreaWork) -> None:
        """Add a version if the work has changed."""
        self.add(AREA_WORK.pack(work, self.parts))

    def add(self, version: Any) -> None:
        if self.versions[-1:] != [version]:
            self.versions = [*self.versions[-MOST_STEPS:], version]
            self.is_kept = False

    def drop_steps_with(self, *names: str) -> None:
        """Drop the steps of Undo that hold these parts.

        A list that has become another area must be gone once that area is forgotten.
        """
        *steps, present = self.versions
        self.versions = []
        for version in steps:
            if not any(version[name] for name in names):
                self.add(version)
        self.add(present)
        self.is_kept = False

    def taken_in(self, record: Record) -> list[Any]:
        """Return stored versions, the last with every key that ours have, so that they compare."""
        self.parts.contents |= record.parts
        *steps, present = record.versions
        return [*steps, AREA_WORK.pack(AREA_WORK.unpack(present, self.parts), self.parts)]

    def restored(self, versions: list[Any]) -> AreaWork:
        """Go to the last of these versions. Raises one of DOES_NOT_FIT, changing nothing."""
        work: AreaWork = AREA_WORK.unpack(versions[-1], self.parts)
        scenario, stocks = work.workspace.scenario, work.workspace.picked_stocks
        scenario.area.site_indices(work.workspace.picked)
        if stocks is not None and len(stocks) != len(work.workspace.picked):
            raise ValueError("The stocks are those of another plan")
        # Packed again, since this release may have fields that the version lacks.
        self.versions, self.is_kept = [*versions[:-1], AREA_WORK.pack(work, self.parts)], False
        return work

    def record(self) -> Record:
        """Return what to store. Steps beyond the last go once their tables take too much room."""
        used, size = self.parts.used_by(self.versions[-1]), 0
        for steps, version in enumerate(reversed(self.versions[:-1]), start=1):
            more = self.parts.used_by(version) - used
            size += sum(len(self.parts.contents[digest]) for digest in more)
            if size > _MOST_BYTES_OF_STEPS and steps > 1:
                self.versions = self.versions[-steps:]
                break
            used |= more
        self.parts.keep_only(used)
        return Record(self.versions, self.parts.contents)
