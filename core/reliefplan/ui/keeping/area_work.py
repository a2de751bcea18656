"""All the work on one area."""

from dataclasses import dataclass, field, replace

from reliefplan.ui.pages.data.draft import Draft
from reliefplan.ui.pages.data.open_drafts import copy_of
from reliefplan.ui.state import Workspace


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
