"""Where people go under one plan."""

from reliefplan.behaviour.placement import (
    FrankWolfeTrace,
    convex_objective,
    frank_wolfe_trace,
    place_people,
    warm_up,
)

__all__ = ["FrankWolfeTrace", "convex_objective", "frank_wolfe_trace", "place_people", "warm_up"]
