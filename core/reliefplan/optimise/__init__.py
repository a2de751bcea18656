"""Which plans are best."""

from reliefplan.optimise.bounds import capacity_bound
from reliefplan.optimise.front_methods import find_front, warm_up

__all__ = ["capacity_bound", "find_front", "warm_up"]
