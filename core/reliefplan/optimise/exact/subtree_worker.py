"""One thread's walk through a tree of plans, which can be paused and shared."""

from dataclasses import dataclass

from reliefplan.behaviour.scorer import Scorer, fresh_scorer
from reliefplan.model.values import Mask
from reliefplan.optimise.archive import Plans, free_rows
from reliefplan.optimise.exact.tree_walk import Path, Walk, empty_path, walk_path
from reliefplan.optimise.scoring import switch_to
from reliefplan.optimise.task import Task

_MOST_FINDS = 4_096


@dataclass
class SubtreeWorker:
    """The path's rows from `top` to `row` are in use."""

    scorer: Scorer
    path: Path
    top: int = 0
    row: int = -1

    @property
    def rows(self) -> range:
        return range(self.top, self.row + 1)

    @classmethod
    def idle(cls, task: Task, rows: int) -> "SubtreeWorker":
        return cls(fresh_scorer(task.scorer), empty_path(task.scorer, rows))

    def start(self, task: Task, lower: Mask, upper: Mask) -> None:
        """Take on the plans that open all sites of one plan, and only sites of another."""
        path, self.top, self.row = self.path, 0, 0
        path.is_open[0], path.centres[0] = lower, lower.sum()
        path.cost[0], path.capacity[0] = (
            lower @ task.candidates.cost,
            lower @ task.candidates.capacity,
        )
        path.uncovered[0] = switch_to(task, self.scorer, lower)
        path.lower[0] = self.scorer.forest.memory
        if task.is_exact:
            switch_to(task, self.scorer, upper)
            path.upper[0] = self.scorer.forest.memory

    def take_over(self, other: "SubtreeWorker") -> None:
        """Relieve another worker of its top row."""
        for mine, theirs in zip(self.path, other.path, strict=True):
            mine[0] = theirs[other.top]
        self.path.upper[0] = other.path.upper[other.path.upper_row[other.top]]
        self.path.upper_row[0] = self.top = self.row = 0
        other.top += 1

    def walk(self, walk: Walk, allowance: int) -> tuple[Plans, int]:
        """Walk on for at most so many evaluations. Return the finds and the number made."""
        finds = free_rows(min(allowance, _MOST_FINDS), self.scorer.network.sites)
        self.path.first_gap[:] = 0  # the gaps have changed
        self.row, evaluations = walk_path(
            walk, self.scorer, self.path, self.top, self.row, finds, allowance
        )
        return finds, evaluations
