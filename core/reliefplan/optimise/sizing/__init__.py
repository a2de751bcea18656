"""Sized plans: the sites with the shortest walks, and the stock that gives everyone one share."""

from reliefplan.optimise.sizing.curve import WalkCurve, walk_curve
from reliefplan.optimise.sizing.median import warm_up
from reliefplan.optimise.sizing.siting import USUAL_WALK_KM, far_villages, has_usual_walk
from reliefplan.optimise.sizing.sized_plans import sized_plan
from reliefplan.optimise.sizing.stocks import stocks_for

__all__ = [
    "USUAL_WALK_KM",
    "WalkCurve",
    "far_villages",
    "has_usual_walk",
    "sized_plan",
    "stocks_for",
    "walk_curve",
    "warm_up",
]
