"""Why no sized plan fits, and what would."""

import math
from dataclasses import replace

import numpy as np

from reliefplan.language import _, amount, at_least, listing, ngettext, number
from reliefplan.model import Limits, NoPlanError, Problem
from reliefplan.model.limits import check_counts, leaves_at_most
from reliefplan.model.values import LARGEST, Floats, Indices, Mask
from reliefplan.optimise.effort import Effort
from reliefplan.optimise.sizing.median import proven_cover, searched_cover
from reliefplan.optimise.sizing.nearest_sites import survey
from reliefplan.optimise.sizing.siting import USUAL_WALK_KM, Siting, has_usual_walk
from reliefplan.optimise.sizing.stocks import decimals_of, turnout
from reliefplan.optimise.sizing.trials import Trial, Trials

_MOST_NAMED = 8
_LARGEST_WHOLE_TABLE = 5_000_000


def check_sites(problem: Problem, limits: Limits, siting: Siting) -> None:
    """Raise InputError if two limits clash, and NoPlanError if no site can serve anyone."""
    check_counts(problem, limits)
    if all(problem.area.sites[site].capacity == 0 for site in siting.allowed):
        raise NoPlanError(
            _("No plan fits: every site has a capacity of 0. Raise it, or leave it empty.")
        )
    if not len(siting.inhabited):
        raise NoPlanError(_("No plan fits: no village has any people. Check their numbers."))


def check_anyone_comes(problem: Problem, siting: Siting) -> None:
    """Raise NoPlanError if nobody would walk to any site, even for a full ration."""
    if not turnout(problem, siting.nearest_km).any():
        raise nobody_in_reach()


def nobody_in_reach() -> NoPlanError:
    return NoPlanError(
        _("No plan fits: nobody lives within walking reach of a site. Add a nearer site.")
    )


def check_stock(problem: Problem, limits: Limits, tonnes_per_unit: float | None) -> None:
    """Raise NoPlanError if the limits leave nothing to send. The stock may be named in tonnes."""
    least = 10.0 ** -decimals_of(problem, 1)
    for name, cap, tonnes in (
        (_("Largest centre"), limits.max_centre_capacity, None),
        (_("Stock on hand"), limits.max_total_capacity, tonnes_per_unit),
    ):
        if cap is not None and cap < least:
            given, enough = number(cap, 6), number(least, 6)
            if tonnes:
                given, enough = f"{number(cap * tonnes, 6)} t", f"{at_least(least * tonnes)} t"
            raise NoPlanError(
                _(
                    "No plan fits: “{limit}” is {cap}, which leaves nothing to send. "
                    "Raise it to {least} or more.",
                    limit=name,
                    cap=given,
                    least=enough,
                )
            )


def check_walk_limit(limits: Limits, siting: Siting, effort: Effort) -> None:
    """Raise NoPlanError if no plan is found that keeps the planner's limit on walks."""
    walk_km, most = limits.max_walk_km, limits.max_centres
    if walk_km is None:
        return
    if (is_cut_off := np.isinf(siting.nearest_km)).any():
        raise NoPlanError(
            _(
                "No plan can keep a limit on walks: no route leads to a site from {villages}. "
                "Add a site or a route there, or remove the limit.",
                villages=_named(siting, is_cut_off, siting.nearest_km),
            )
        )
    if not siting.is_limited.all():
        cause = _(
            "No plan keeps every walk within {km} km: no site is that close to {villages}.",
            km=number(walk_km, 2),
            villages=_named(siting, ~siting.is_limited, siting.nearest_km),
        )
        if most is None or most >= len(siting.allowed):
            cure = _(
                "A limit of {km} km would work, or add a nearer site.",
                km=at_least(siting.nearest_km.max()),
            )
        else:
            cure = _walk_allowed(_tightest_walks(siting, most, effort), most)
        raise NoPlanError(f"{cause} {cure}")
    if most is None or len(siting.fewest(effort, most).sites) <= most:
        return
    cover = siting.fewest(effort)
    if len(cover.sites) <= most:
        return
    if cover.least > most:
        cause = _(
            "No plan keeps every walk within {km} km with “Most centres” at {most}. "
            "Raise it to {least}."
        )
    else:
        cause = _(
            "No plan was found in time that keeps every walk within {km} km with “Most centres” "
            "at {most}. Raise it to {least}."
        )
    cause = cause.format(km=number(walk_km, 2), most=number(most), least=number(len(cover.sites)))
    km = _tightest_walks(siting, most, effort)
    sentences = [cause, _walk_allowed(km, most)]
    if (km > walk_km).any():
        sentences.append(
            _(
                "The walk would then be over {km} km from {villages}.",
                km=number(walk_km, 2),
                villages=_named(siting, km > walk_km, km),
            )
        )
    raise NoPlanError(" ".join(sentences))


def _walk_allowed(km: Floats, count: int) -> str:
    if np.isinf(km).any():
        return _("With so few centres, some villages have no route to any of them.")
    return ngettext(
        "With {count} centre, a limit of {km} km would work.",
        "With {count} centres, a limit of {km} km would work.",
        count,
        km=at_least(km.max()),
    )


def _tightest_walks(siting: Siting, count: int, effort: Effort) -> Floats:
    """Return the walks under the sites with the shortest longest walk that bisection finds."""
    required, unlimited = np.array(siting.must_open, np.int64), replace(siting, walk_km=None)
    km = siting.walks_km(unlimited.best(count, required, effort, prove=False).sites)
    if len(siting.inhabited) * len(siting.allowed) <= _LARGEST_WHOLE_TABLE:
        pairs = survey(siting.problem, siting.allowed, min(km.max(), LARGEST)).pairs
    else:
        pairs = siting.reachable
    # Limits are in hundredths of a km, as they are shown.
    steps = np.unique(np.ceil(100 * pairs.km)) / 100
    steps = steps[(steps >= siting.nearest_km.max()) & (steps <= pairs.fallback_km[0])]
    while len(steps := steps[steps < km.max()]) and not effort.control.stopped:
        limit, more = steps[len(steps) // 2], count - len(required)
        control = effort.control.within(effort.seconds / 30)
        lists = siting.cover_lists(pairs, limit)
        cover = searched_cover(lists, control)
        sites = (cover if len(cover.sites) <= more else proven_cover(lists, cover, control)).sites
        if len(sites) <= more:
            km = siting.walks_km(np.union1d(sites, required))
        else:
            steps = steps[steps > limit]
    return km


def _named(siting: Siting, is_named: Mask, km: Floats) -> str:
    """List villages, the farthest first."""
    order = np.argsort(-km[is_named], kind="stable")
    villages = (siting.problem.area.villages[k] for k in siting.inhabited[is_named][order])
    return listing((village.name or village.id for village in villages), most=_MOST_NAMED)


def budget_too_small(
    problem: Problem, limits: Limits, budget: float | None, cheapest: Indices
) -> NoPlanError:
    """Say what it takes to open the cheapest sites within the limits, and send them anything."""
    opening = problem.opening_cost[cheapest].sum()
    unit = problem.assumptions.unit_cost / 10 ** decimals_of(problem, 1)
    if opening == 0:
        message = _("A budget of {budget} buys no stock. Raise it to {least} or more.")
    elif has_usual_walk(limits) and len(cheapest) > max(1, len(limits.must_open)):
        message = _(
            "A budget of {budget} leaves nothing for stock: opening the {centres} centres that "
            "keep walks within {km} km costs {opening}. Raise it to {least} or more, or set "
            "“Most centres”."
        )
    else:
        message = _(
            "A budget of {budget} leaves nothing for stock: the cheapest centres within your "
            "limits cost {opening} to open. Raise it to {least} or more."
        )
    return NoPlanError(
        message.format(
            budget=number(budget or 0, 2),
            centres=number(len(cheapest)),
            km=number(USUAL_WALK_KM),
            opening=at_least(opening),
            least=at_least(opening + unit),
        )
    )


def check_uncovered(trials: Trials, chosen: Trial, uncovered: float) -> None:
    """Raise NoPlanError if the plan leaves more than the planner allows."""
    problem, most = trials.problem, trials.limits.max_uncovered
    if most is None or leaves_at_most(uncovered, most, problem.total_need):
        return
    stock = math.ceil(problem.total_need - most)
    for spare in 0, len(chosen.sites):  # rounding can waste up to a unit at each centre
        budget = problem.opening_cost[chosen.sites].sum()
        budget += problem.assumptions.unit_cost * (stock + spare)
        is_more = trials.budget is not None and budget > trials.budget
        if is_more and not replace(trials, budget=budget).of(chosen.sites).excess:
            raise too_much_uncovered(uncovered, most, budget)
    raise too_much_uncovered(uncovered, most, None)


def too_much_uncovered(uncovered: float, most: float, enough_budget: float | None) -> NoPlanError:
    if enough_budget is None:
        message = _(
            "The sized plan leaves {uncovered} uncovered, but “Most uncovered need” is {most}. "
            "Raise that to {uncovered}, or allow more centres or more stock."
        )
    else:
        message = _(
            "The sized plan leaves {uncovered} uncovered, but “Most uncovered need” is "
            "{most}. Raise that to {uncovered}, or the budget to {budget}."
        )
    budget = at_least(enough_budget or 0)
    return NoPlanError(
        message.format(uncovered=at_least(uncovered), most=amount(most), budget=budget)
    )
