"""The capacitated p-median: which sites open, and who is registered at each, when room is short."""

from reliefplan.optimise.sizing.capacitated.instance import Assignment, Instance, Solved
from reliefplan.optimise.sizing.capacitated.solver import most_served, shortest_walks

__all__ = ["Assignment", "Instance", "Solved", "most_served", "shortest_walks"]
