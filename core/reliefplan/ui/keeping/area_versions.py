"""All the work on one area, and the versions of it that Undo can reach."""

from dataclasses import dataclass, field, replace
from typing import Any

from reliefplan.storage.kept_work.browser_store import Record
from reliefplan.storage.kept_work.packing import Packer, parts_in
from reliefplan.ui.pages.data.draft import Draft
from reliefplan.ui.pages.data.open_drafts import copy_of
from reliefplan.ui.state import Workspace

MOST_STEPS = 30
_MOST_BYTES_OF_STEPS = 50 * 2**20


@dataclass
class AreaWork:
    workspace: Workspace
    draft: Draft | None = None
    """The files, answers and edits behind the area."""
    uploads: list[Draft] = field(default_factory=list)

    @property
    def name(self) -> str:
        return self.workspace.scenario.area.name

    @property
    def unfinished(self) -> list[Draft]:
        return [each for each in (self.draft, *self.uploads) if each and each.changed]

    @property
    def unfinished_name(self) -> str:
        return self.unfinished[-1].name if self.unfinished else ""

    def named(self, name: str) -> "AreaWork":
        """Return the work under another name, sharing nothing that can change."""
        scenario = self.workspace.scenario
        scenario = replace(scenario, area=replace(scenario.area, name=name))
        draft = self.draft and copy_of(self.draft, name)
        uploads = [copy_of(each, each.name) for each in self.uploads]
        return AreaWork(replace(self.workspace, scenario=scenario), draft, uploads)


class AreaVersions:
    def __init__(self) -> None:
        self.packer = Packer(AreaWork)
        self.versions: list[Any] = []
        """The last is the present."""
        self.base: Any = None
        """The version that the store has, or that needs no keeping."""
        self.revision: str | None = None
        self.is_kept = True

    def note(self, work: AreaWork) -> None:
        """Add a version if the work has changed."""
        self.add(self.packer.pack(work))

    def add(self, version: Any) -> None:
        if self.versions[-1:] != [version]:
            self.versions = [*self.versions[-MOST_STEPS:], version]
            self.is_kept = False

    def drop_steps_with(self, *names: str) -> None:
        """A list that has become another area must be gone once that area is forgotten."""
        *steps, present = self.versions
        self.versions = []
        for version in steps:
            if not any(version["fields"][name] for name in names):
                self.add(version)
        self.add(present)
        self.is_kept = False

    def restored(self, versions: list[Any]) -> AreaWork:
        """Go to the last of these versions. Raises as `Packer.unpack` does, changing nothing."""
        work: AreaWork = self.packer.unpack(versions[-1])
        scenario, stocks = work.workspace.scenario, work.workspace.picked_stocks
        scenario.area.site_indices(work.workspace.picked)
        if stocks is not None and len(stocks) != len(work.workspace.picked):
            raise ValueError("The stocks are those of another plan")
        # Packed again, since this release may have fields that the version lacks.
        self.versions, self.is_kept = [*versions[:-1], self.packer.pack(work)], False
        return work

    def record(self) -> Record:
        """Return what to store. Steps beyond the last go once their tables take too much room."""
        used, size = set(parts_in(self.versions[-1])), 0
        for steps, version in enumerate(reversed(self.versions[:-1]), start=1):
            more = set(parts_in(version)) - used
            size += sum(len(self.packer.parts[digest]) for digest in more)
            if size > _MOST_BYTES_OF_STEPS and steps > 1:
                self.versions = self.versions[-steps:]
                break
            used |= more
        self.packer.keep_only(used)
        return Record(self.versions, self.packer.parts)
