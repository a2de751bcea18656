"""The figures printed for Mbayene in Džubur (2013), and the same figures computed here."""

from dataclasses import dataclass

import numpy as np

from reliefplan.analysis.evaluation import FindFront, flows_with_capacities
from reliefplan.behaviour import frank_wolfe_trace
from reliefplan.language import _, number
from reliefplan.model import TOLERANCE, Scenario, Solving
from reliefplan.model.values import Floats, Indices
from reliefplan.optimise.control import Control

# For each plan's number: the steps taken with ε = 1, and how far that moves the uncovered need
# from its value at 100 steps; then the same for ε = 0.1.
_PRINTED_STOPS = {
    280: (208, 0.45871, 2050, 0.59793),
    265: (229, 0.03952, 2291, 0.04892),
    1728: (339, 0.0202, 2093, 0.02212),
    1544: (10, 3.492548, 22, 0.800683),
    1234: (256, 6.123063, 1426, 6.561148),
    1732: (288, 4.492567, 2957, 4.963439),
    2047: (11, 2.510544, 23, 0.6241769),
}
_STEPS_TRIED = 50, 100, 150, 200
_TOLERANCES_TRIED = 1.0, 0.1


@dataclass(frozen=True)
class Figure:
    name: str
    printed: float
    ours: float
    decimals: int
    """How many the thesis gives, up to four."""

    @property
    def reproduced(self) -> bool:
        return abs(self.ours - self.printed) < 10**-self.decimals / 2


@dataclass(frozen=True, eq=False)
class RuleEffect:
    """Frank-Wolfe's front under one stopping rule, checked with the exact solver."""

    name: str
    costs: Floats
    errors: Floats
    """Each plan's uncovered need, less its true one."""
    false_plans: int
    """Plans on this front that another plan truly beats."""


def _frank_wolfe(scenario: Scenario, **rule: float) -> Scenario:
    return scenario.with_settings(solver="frank-wolfe", **rule)


def rule_effects(mbayene: Scenario, find_front: FindFront, control: Control) -> list[RuleEffect]:
    rules: dict[str, dict[str, float]] = {
        **{_("{count} steps", count=steps): {"steps": steps} for steps in _STEPS_TRIED},
        **{f"ε = {number(each, 1)}": {"flow_tolerance": each} for each in _TOLERANCES_TRIED},
    }
    exact, effects = find_front(mbayene, control), []
    for done, (name, rule) in enumerate(rules.items()):
        stage = control.stage(done / len(rules), (done + 1) / len(rules))
        front = find_front(_frank_wolfe(mbayene, **rule), stage)
        true = np.array([flows_with_capacities(mbayene, plan.open).uncovered for plan in front])
        bests = [exact.for_budget(cost) for cost in front.costs]
        false_plans = sum(
            best.cost < cost or best.uncovered < left - TOLERANCE
            for best, cost, left in zip(bests, front.costs, true, strict=True)
        )
        effects.append(RuleEffect(name, front.costs, front.uncovered - true, int(false_plans)))
    return effects


def _sites_of(plan_number: int, count: int) -> Indices:
    """A plan's number is its bit pattern, with the first village as the highest bit."""
    return np.flatnonzero([plan_number >> (count - 1 - site) & 1 for site in range(count)])


def stopping_figures(mbayene: Scenario) -> list[Figure]:
    problem, figures = mbayene.problem, []
    for plan, printed in _PRINTED_STOPS.items():
        sites = _sites_of(plan, len(problem.capacity))
        usual = frank_wolfe_trace(problem, sites, Solving(steps=100)).uncovered[-1]
        for tolerance, steps, shift in (1.0, *printed[:2]), (0.1, *printed[2:]):
            run = frank_wolfe_trace(problem, sites, Solving(flow_tolerance=tolerance)).uncovered
            names = {"plan": plan, "tolerance": number(tolerance, 1)}
            figures += [
                Figure(_("Plan {plan}, ε = {tolerance}: steps", **names), steps, len(run), 0),
                Figure(
                    _("Plan {plan}, ε = {tolerance}: difference from 100 steps", **names),
                    shift,
                    abs(run[-1] - usual),
                    4,
                ),
            ]
    return figures


def headline_figures(mbayene: Scenario, find_front: FindFront, control: Control) -> list[Figure]:
    nearest = mbayene.with_settings(behaviour="nearest")
    nearest_front = find_front(nearest, control)
    ours = find_front(mbayene, control).for_budget(52_000).uncovered
    theirs = flows_with_capacities(mbayene, nearest_front.for_budget(52_000).open).uncovered
    unused = flows_with_capacities(nearest, nearest_front.for_budget(39_060).open).unused
    reach = mbayene.assumptions.reach_km
    figures = [
        Figure(_("Uncovered by the equilibrium plan at 52,000"), 154, ours, 0),
        Figure(_("Uncovered by the nearest-centre plan at 52,000"), 544, theirs, 0),
        Figure(_("How much less that is (%)"), 71.7, 100 * (1 - ours / theirs), 1),
        Figure(_("Unused by the nearest-centre plan at 39,060"), 103, unused, 0),
        Figure(_("Longest walk for a full ration (km)"), 21.14, reach, 2),
        Figure(_("Share of a ration worth a walk of 15 km (%)"), 58, 100 * 15 / reach, 0),
    ]
    gaps = _mean_gaps(mbayene, control)
    for steps, size, gap, our_gap in (100, 79, 0.1325, gaps[0]), (200, 81, 0.0356, gaps[1]):
        front = find_front(_frank_wolfe(mbayene, steps=steps), control)
        figures += [
            Figure(_("Plans on the front at {count} steps", count=steps), size, len(front), 0),
            Figure(_("Mean gap at {count} steps (%)", count=steps), gap, our_gap, 4),
        ]
    return figures


def _mean_gaps(mbayene: Scenario, control: Control) -> Floats:
    """Return the mean gap in percent at 100 and 200 steps, over all plans but the fullest.

    That plan's optimum is 0, so it has no relative gap.
    """
    count = len(mbayene.area.sites)
    gaps, steps = [], [99, 199]
    for plan in range(1, 2**count - 1):
        run = frank_wolfe_trace(mbayene.problem, _sites_of(plan, count), Solving(steps=200))
        upper, lower = run.upper_bound[steps], run.lower_bound[steps]
        gaps.append(100 * (upper - lower) / lower)
        control.report(plan / 2**count)
    mean: Floats = np.mean(gaps, axis=0)
    return mean
