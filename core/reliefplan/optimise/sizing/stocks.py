"""How much to send to each centre, so that all who come get the same share."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from reliefplan.behaviour import place_people
from reliefplan.behaviour.network import FULL_TURNOUT_KM, HALF_TURNOUT_KM
from reliefplan.model import Limits, Problem
from reliefplan.model.limits import ceiling
from reliefplan.model.values import Floats, Indices
from reliefplan.optimise.sizing.nearest_sites import nearest_centres

# With less need than this for each centre, whole units would make the shares plainly unequal.
_FEW_UNITS = 20
_NOISE = 1e-13
_SHORTEST_REACH_KM = 0.001
_MOST_TRIALS = 24


class Stocks(NamedTuple):
    units: Floats
    caps_bind: bool


def stocks_for(
    problem: Problem, limits: Limits, budget: float | None, sites: Indices
) -> dict[str, float]:
    """Return the units to send to each of these sites, by id, in the area's order."""
    sites = np.unique(np.asarray(sites, np.int64))
    return by_id(problem, sites, share_out(problem, limits, budget, sites).units)


def by_id(problem: Problem, sites: Indices, units: Floats) -> dict[str, float]:
    return {problem.area.sites[j].id: each for j, each in zip(sites, units.tolist(), strict=True)}


def caps_of(problem: Problem, limits: Limits, sites: Indices) -> Floats:
    """Return the most that each of these sites can hold."""
    own = np.array([problem.area.sites[site].capacity for site in sites], np.float64)
    largest = np.inf if limits.max_centre_capacity is None else limits.max_centre_capacity
    return np.fmin(own, largest)


def affordable(problem: Problem, limits: Limits, budget: float | None, opening: float) -> float:
    """Return the units that the stock on hand, and the money left after opening, allow."""
    on_hand = np.inf if limits.max_total_capacity is None else limits.max_total_capacity
    if opening > ceiling(budget):
        return 0.0
    if budget is None or problem.assumptions.unit_cost == 0:
        return on_hand
    return min(on_hand, max(0.0, budget - opening) / problem.assumptions.unit_cost)


def turnout(problem: Problem, km: Floats) -> Floats:
    """Return the share of a village that would walk this far for a full ration."""
    if problem.assumptions.behaviour == "nearest":
        return np.select([km <= FULL_TURNOUT_KM, km <= HALF_TURNOUT_KM], [1.0, 0.5])
    return (km <= problem.assumptions.reach_km).astype(np.float64)


def decimals_of(problem: Problem, centres: int) -> int:
    """Return the decimals of a stock: none, unless a few units are to serve many people."""
    coarsest = max(problem.assumptions.need, problem.total_need / (_FEW_UNITS * centres))
    return max(0, -math.floor(math.log10(coarsest)))


def share_out(problem: Problem, limits: Limits, budget: float | None, sites: Indices) -> Stocks:
    """Return the stocks of these sites, which are distinct and in the area's order."""
    stock = affordable(problem, limits, budget, problem.opening_cost[sites].sum())
    if not len(sites) or stock == 0:
        return Stocks(np.zeros(len(sites)), False)
    caps, (site, km) = caps_of(problem, limits, sites), nearest_centres(problem, sites)
    centre = np.searchsorted(sites, site)
    needs = problem.assumptions.need * problem.people * turnout(problem, km)
    wanted = np.bincount(centre, needs, len(sites)).astype(np.float64)
    is_enough = wanted.sum() <= stock * (1 + _NOISE)
    is_nearest = problem.assumptions.behaviour == "nearest"
    if is_enough:
        ideal = wanted
    elif is_nearest:
        ideal = wanted * stock / wanted.sum()
    else:
        collected = collected_at_one_share(needs, km / problem.assumptions.reach_km, stock)
        ideal = np.bincount(centre, collected, len(sites)).astype(np.float64)
    if caps_bind := bool((ideal > caps * (1 + _NOISE)).any()):
        if is_nearest:
            ideal = filled_to_one_share(wanted, caps, stock)
        else:
            ideal = _at_equilibrium_under_caps(problem, sites, caps, stock, needs.sum())
    parts = 10 ** decimals_of(problem, len(sites))
    rounded_up = np.minimum(np.ceil(ideal * parts * (1 - _NOISE)) / parts, caps)
    if is_enough and not caps_bind:
        # Meeting the whole need comes before whole units.
        fits = rounded_up.sum() <= stock * (1 + _NOISE)
        return Stocks(rounded_up if fits else np.minimum(ideal, caps), False)
    if caps_bind and caps[ideal > 0].max(initial=0) * parts < 1:
        return Stocks(ideal, True)
    return Stocks(in_whole_units(ideal * parts, caps * parts, stock * parts) / parts, caps_bind)


def collected_at_one_share(needs: Floats, reaches: Floats, stock: float) -> Floats:
    """Return what each village collects of a stock that is short of their needs.

    Those come whose walk, in reaches, is at most the share. Villages at that very walk split.
    """
    walks, ring = np.unique(np.minimum(reaches, 1), return_inverse=True)
    in_ring = np.bincount(ring, needs)
    within = in_ring.cumsum()
    edge = min(int(np.searchsorted(np.append(walks[1:], 1) * within, stock)), len(walks) - 1)
    share = max(stock / within[edge], walks[edge])
    coming = 1 - (within[edge] - stock / share) / in_ring[edge] if in_ring[edge] else 0.0
    return share * needs * np.where(ring == edge, max(coming, 0), ring < edge)


def filled_to_one_share(wanted: Floats, caps: Floats, stock: float) -> Floats:
    """Return stocks that meet one share of what is wanted at every centre that is not full."""
    units = np.minimum(wanted, caps)
    if units.sum() <= stock:
        return units
    is_full = np.zeros(len(wanted), np.bool_)
    while True:
        share = (stock - caps[is_full].sum()) / max(wanted[~is_full].sum(), _NOISE)
        overflows = ~is_full & (share * wanted > caps)
        if not overflows.any():
            return np.minimum(share * wanted, caps)
        is_full |= overflows


def _at_equilibrium_under_caps(
    problem: Problem, sites: Indices, caps: Floats, stock: float, need: float
) -> Floats:
    """Return stocks that give one share at every centre that is not full, and less at the rest.

    Holding shares to s is the same as scaling the need and the reach by s, so the exact solver
    tells what each centre would hand out. That rises with s, which false position then finds.
    """
    reach_km = problem.assumptions.reach_km

    def handed_out(share: float) -> Floats:
        scaled = replace(problem.assumptions, reach_km=max(share * reach_km, _SHORTEST_REACH_KM))
        held = by_id(problem, sites, np.minimum(caps / share, 2 * need))
        flows = place_people(Problem(problem.area, scaled).with_stocks(held), sites)
        return np.minimum(share * flows.stock[sites], caps)

    shares, units = [0.0, 1.0], [np.zeros(len(sites)), handed_out(1.0)]
    if units[1].sum() <= stock:
        return units[1]
    errors, share, last = [stock, units[1].sum() - stock], stock / need, None
    for _ in range(_MOST_TRIALS):
        trial = handed_out(share)
        side, error = int(trial.sum() > stock), abs(trial.sum() - stock)
        shares[side], units[side], errors[side] = share, trial, error
        if error <= 1e-4 * stock or shares[1] - shares[0] <= 1e-4 * share:
            break
        if side == last:
            errors[1 - side] /= 2
        share, last = shares[0] + (shares[1] - shares[0]) * errors[0] / sum(errors), side
    low, high = units
    return low + (high - low) * (stock - low.sum()) / (high.sum() - low.sum())


def in_whole_units(ideal: Floats, caps: Floats, stock: float) -> Floats:
    """Round down, then top up the centres left empty, then those with the largest remainders."""
    most = np.minimum(np.ceil(ideal * (1 - _NOISE)), np.floor(caps * (1 + _NOISE)))
    units = np.minimum(np.floor(ideal), most)
    order = np.lexsort((units - ideal, units > 0))
    spare = min(np.floor(stock * (1 + _NOISE)), most.sum()) - units.sum()
    units[order[(units < most)[order]][: max(0, int(spare))]] += 1
    return units
