"""How a plan stands against the front."""

from dataclasses import dataclass

from reliefplan.model import TOLERANCE, Front, Plan, cost_ceiling


@dataclass(frozen=True, kw_only=True)
class Standing:
    """A plan placed against the front."""

    same_money: Plan | None
    """The front's plan for the same cost, if one is that cheap."""
    extra_need_met: float
    """Units of need that `same_money` meets on top."""
    same_result: Plan | None
    """The front's cheapest plan that leaves no more uncovered, if there is one."""
    saving: float
    """What `same_result` costs less."""


def standing(front: Front, cost: float, uncovered: float) -> Standing:
    """Place a plan against a front.

    Args:
        front: From `solve`.
        cost: The plan's cost, in the scenario's money.
        uncovered: The units of need that it leaves.

    It raises nothing.

    >>> standing(solve(load("mbayene")), 51_240, 544).extra_need_met
    390.0
    """
    same_money = front.for_budget(cost) if front.index_for(cost) >= 0 else None
    as_good = int((front.uncovered > uncovered + TOLERANCE).sum())
    same_result = front[as_good] if as_good < len(front) else None
    gain = uncovered - same_money.uncovered if same_money else 0.0
    cheaper = same_result is not None and cost_ceiling(same_result.cost) < cost
    return Standing(
        same_money=same_money,
        extra_need_met=gain if gain > TOLERANCE else 0.0,
        same_result=same_result,
        saving=cost - same_result.cost if same_result and cheaper else 0.0,
    )
