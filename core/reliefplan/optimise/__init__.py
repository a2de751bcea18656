"""Which plans are best."""

from reliefplan.optimise.bounds import capacity_bound
from reliefplan.optimise.front_methods import find_front, is_for_search, warm_up
from reliefplan.optimise.merging import merged

__all__ = ["capacity_bound", "find_front", "is_for_search", "merged", "warm_up"]
