"""The capacitated p-median as an integer programme, for HiGHS."""

import math
import time
from typing import NamedTuple

import numpy as np

from reliefplan.optimise.control import Control
from reliefplan.optimise.sizing.capacitated.instance import Assignment, Instance
from reliefplan.optimise.sizing.median.pairs import village_of

_MOST_PAIRS = 12_000
"""With more, HiGHS may run well past its time limit."""

_OPTIMAL, _INFEASIBLE = 0, 2


class Answer(NamedTuple):
    assignment: Assignment | None
    bound: float
    """No solution is below it. It is infinite if there is none."""
    is_proven: bool


def programme(instance: Instance, most_unserved: float | None, control: Control) -> Answer:
    """Minimise the total while leaving out at most so many people, or else minimise those.

    The variables are the sites and the pairs. A pair counts villages, or people if it may split.
    """
    from scipy import sparse
    from scipy.optimize import Bounds, LinearConstraint, milp

    if control.stopped or len(instance.pairs.km) > _MOST_PAIRS:
        return Answer(None, 0.0, False)
    pairs, sites = instance.pairs, instance.pairs.sites
    village, villages, size = village_of(pairs), len(pairs.people), len(pairs.km)
    each, everyone = np.arange(size), float(pairs.people.sum())
    step = np.where(instance.may_split, 1.0, pairs.people)[village]
    most = np.minimum(pairs.people[village], instance.room[pairs.site]) / step
    most = np.where(instance.may_split[village], most, 1.0)
    room = np.clip(instance.room, 1e-9, everyone)
    share = step / pairs.people[village]
    rows = sparse.block_array(
        [
            [None, sparse.coo_array((share, (village, each)), (villages, size))],
            [
                sparse.diags_array(-room),
                sparse.coo_array((step, (pairs.site, each)), (sites, size)),
            ],
            [sparse.coo_array((-most, (each, pairs.site)), (size, sites)), sparse.eye_array(size)],
            [sparse.coo_array(np.ones((1, sites))), None],
            [None, sparse.coo_array(step[None, :])],
        ]
    )
    spare = everyone if most_unserved is None else most_unserved - instance.unreachable
    must_go = (np.diff(pairs.first) > 0) & (spare <= instance.noise)
    served = (
        0 if must_go.any() or most_unserved is None else everyone - most_unserved - instance.noise
    )
    low = np.concatenate([must_go, np.full(sites + size + 1, -np.inf), [served]])
    high = np.concatenate([np.ones(villages), np.zeros(sites + size), [instance.most_open, np.inf]])
    if most_unserved is None:
        cost, offset = np.append(np.zeros(sites), -step), everyone
    else:
        cost, offset = np.append(instance.toll, step * pairs.km), 0.0
    # HiGHS's tolerances are absolute. A power of two brings costs to its scale without rounding.
    scale = 2.0 ** (14 - math.frexp(abs(cost).max())[1]) if (cost % 1).any() else 1.0
    is_whole = ~instance.may_split | (pairs.people % 1 == 0)
    integrality = np.append(np.ones(sites, np.bool_), is_whole[village])
    result = milp(
        cost * scale,
        constraints=LinearConstraint(rows.tocsc(), low, high),
        integrality=integrality,
        bounds=Bounds(
            np.append(instance.is_required, np.zeros(size)), np.append(np.ones(sites), most)
        ),
        options={"mip_rel_gap": 0, "time_limit": max(0.01, control.deadline - time.monotonic())},
    )
    if result.status == _INFEASIBLE:
        return Answer(None, np.inf, True)
    dual = result.get("mip_dual_bound")
    bound = 0.0 if dual is None else max(0.0, offset + dual / scale)
    if result.x is None:
        return Answer(None, bound, False)
    people = step * np.where(integrality, result.x.round(), result.x)[sites:]
    used = np.flatnonzero(people > 1e-7 * pairs.people[village])
    found = instance.assigning(used, people[used])
    if not instance.fits(found):
        return Answer(None, bound, False)
    return Answer(found, bound, result.status == _OPTIMAL)
