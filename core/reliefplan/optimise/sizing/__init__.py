"""Sized plans: the sites with the shortest walks, and the stock that gives everyone one share."""

from reliefplan.optimise.sizing.curve import WalkCurve, walk_curve
from reliefplan.optimise.sizing.registered.changes import Change
from reliefplan.optimise.sizing.registered.own_sites import fewest_added, register_at
from reliefplan.optimise.sizing.registered.plans import registered_plan
from reliefplan.optimise.sizing.registered.unserved import WithoutCentre, without_centre
from reliefplan.optimise.sizing.siting import USUAL_WALK_KM, has_usual_walk
from reliefplan.optimise.sizing.sized_plans import sized_plan
from reliefplan.optimise.sizing.stocks import stocks_for
from reliefplan.optimise.sizing.time_limit import warm_up
from reliefplan.optimise.sizing.usual_walk import far_villages, keeps_usual_walk, usual_walk_cost

__all__ = [
    "USUAL_WALK_KM",
    "Change",
    "WalkCurve",
    "WithoutCentre",
    "far_villages",
    "fewest_added",
    "has_usual_walk",
    "keeps_usual_walk",
    "register_at",
    "registered_plan",
    "sized_plan",
    "stocks_for",
    "usual_walk_cost",
    "walk_curve",
    "warm_up",
    "without_centre",
]
