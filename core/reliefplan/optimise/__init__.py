"""Which plans are best."""

from reliefplan.optimise.bounds import capacity_bound
from reliefplan.optimise.candidates import allowed_sites, check_limits
from reliefplan.optimise.front_methods import find_front, warm_up
from reliefplan.optimise.one_budget.cautious import cautious_plan
from reliefplan.optimise.one_budget.near_best import NearBest, near_best

SOLVER_VERSION = 1
"""Raise it when a change alters any front, so that stored fronts are solved again."""

__all__ = [
    "SOLVER_VERSION",
    "NearBest",
    "allowed_sites",
    "capacity_bound",
    "cautious_plan",
    "check_limits",
    "find_front",
    "near_best",
    "warm_up",
]
