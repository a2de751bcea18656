"""The capacitated p-median: which sites open, and who is registered at each, when room is short."""

from reliefplan.optimise.sizing.capacitated.ignoring_room import ignoring_room
from reliefplan.optimise.sizing.capacitated.instance import NOBODY, Assignment, Instance, Solved
from reliefplan.optimise.sizing.capacitated.solver import most_served, shortest_walks, warm_up

__all__ = [
    "NOBODY",
    "Assignment",
    "Instance",
    "Solved",
    "ignoring_room",
    "most_served",
    "shortest_walks",
    "warm_up",
]
