"""The p-median and set covering problems, on the pairs of a village and a site within reach."""

from reliefplan.optimise.sizing.median.cover import Cover, proven_cover, searched_cover
from reliefplan.optimise.sizing.median.pairs import Pairs
from reliefplan.optimise.sizing.median.solver import Median, solve_median, warm_up

__all__ = ["Cover", "Median", "Pairs", "proven_cover", "searched_cover", "solve_median", "warm_up"]
