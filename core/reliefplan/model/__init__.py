"""Frozen values that check themselves: the vocabulary of every other layer."""

from reliefplan.model.area import Area, Site, Village
from reliefplan.model.errors import InputError, NoPlanError, ReliefplanError
from reliefplan.model.flows import Flows
from reliefplan.model.front import Front, Plan
from reliefplan.model.problem import Problem
from reliefplan.model.scenario import PinnedPlan, Scenario
from reliefplan.model.settings import Assumptions, Delivery, Goal, Labels, Limits, Solving, Supply
from reliefplan.model.staircase import Staircase, cost_ceiling
from reliefplan.model.values import TOLERANCE

__all__ = [
    "TOLERANCE",
    "Area",
    "Assumptions",
    "Delivery",
    "Flows",
    "Front",
    "Goal",
    "InputError",
    "Labels",
    "Limits",
    "NoPlanError",
    "PinnedPlan",
    "Plan",
    "Problem",
    "ReliefplanError",
    "Scenario",
    "Site",
    "Solving",
    "Staircase",
    "Supply",
    "Village",
    "cost_ceiling",
]
