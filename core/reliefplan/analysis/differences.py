"""What changes, and for whom, from one plan to another."""

from dataclasses import dataclass

from reliefplan.analysis.measures import measure
from reliefplan.model import Flows

_NOTICEABLE = 0.01


@dataclass(frozen=True, kw_only=True)
class Difference:
    """Villages are listed by id, the largest change first. Under one point in 100 is none."""

    added: tuple[str, ...]
    dropped: tuple[str, ...]
    better_off: tuple[str, ...]
    worse_off: tuple[str, ...]


def difference(before: Flows, after: Flows) -> Difference:
    """Return which centres come and go between two plans, and which villages gain and lose.

    Args:
        before: The flows of one plan, from `evaluate`.
        after: Those of another plan for the same area.

    It raises nothing.

    >>> mbayene = load("mbayene")
    >>> difference(evaluate(mbayene, ["2", "8"]), evaluate(mbayene, ["3", "8"])).added
    ('3',)
    """
    change = measure(after).village_share - measure(before).village_share
    changes = zip(change.tolist(), before.problem.area.village_index, strict=True)
    noticed = [(size, village) for size, village in changes if abs(size) >= _NOTICEABLE - 1e-9]
    noticed.sort(key=lambda each: -abs(each[0]))
    return Difference(
        added=tuple(site for site in after.open if site not in before.open),
        dropped=tuple(site for site in before.open if site not in after.open),
        better_off=tuple(village for size, village in noticed if size > 0),
        worse_off=tuple(village for size, village in noticed if size < 0),
    )
