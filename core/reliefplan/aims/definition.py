"""What an aim has to define. The rest of the code asks an aim, and never which one it is."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import Any, ClassVar, Literal, Protocol

from reliefplan.analysis.measures import Outcome
from reliefplan.model import PinnedPlan, Plan, Scenario
from reliefplan.optimise.control import Control
from reliefplan.planning.remembered import Question, Result
from reliefplan.presentation.text.claims import Claim


class Ask(Protocol):
    """Gets a question's answer. A page gives None while that is being worked out."""

    def __call__(self, question: Question[Result], /) -> Result | None: ...


def waiting(control: Control) -> Ask:
    """Return the way to ask that waits for each answer."""
    return lambda question: question.answer(control)


class Aim(ABC):
    chosen_by: ClassVar[Mapping[str, Any]]
    """The settings that put this aim in force."""
    name: ClassVar[str]
    meaning: ClassVar[str]
    """One line for the planner. Like the name, it is translated when it is shown."""
    settings: ClassVar[tuple[str, ...]]
    """Settings that play a part only under the aims that list them."""
    main_settings: ClassVar[tuple[str, ...]]
    """Those that the sidebar shows without a click."""
    chart: ClassVar[Literal["front", "walks"]]
    """What else could be chosen: plans for other budgets, or other numbers of centres."""
    share_of_time_for_front: ClassVar[float] = 1.0
    """Of the time limit, if the aim has a front. Its own solver gets what is left."""
    progress_title: ClassVar[str] = ""

    @property
    def has_front(self) -> bool:
        """Whether sites have given capacities, so that the plan starts from the front."""
        return self.chart == "front"

    @abstractmethod
    def solver(self, scenario: Scenario, from_front: Plan | None) -> Question[Plan] | None:
        """Return the work that finds the plan, or None if the front's plan is the answer."""

    @abstractmethod
    def claim(self, scenario: Scenario, plan: Plan) -> Claim:
        """Say what a plan of this aim is the best at, and how sure that is."""

    def stocked(self, scenario: Scenario, open: tuple[str, ...]) -> PinnedPlan:
        """Return the plan with sites that the planner picked. By default they hold their sizes."""
        return PinnedPlan("", open)

    def warnings(self, outcome: Outcome, ask: Ask) -> list[str]:
        """Return what the aim's rules had to assume, or could not do."""
        return []

    def remark(self, outcome: Outcome) -> str:
        """Return a line on this plan that is worth more than the aim's meaning, if there is one."""
        return ""
