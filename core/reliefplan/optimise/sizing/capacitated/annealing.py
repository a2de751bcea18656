"""Simulated annealing by ruin and recreation.

A move may open one site and close another. It takes a few neighbouring villages off the register,
and gives each in turn the nearest centre that has room.
"""

import math
import time
from typing import NamedTuple

import numpy as np

from reliefplan.behaviour.compiling import Compiled, kernel, large_kernel
from reliefplan.model.values import Indices
from reliefplan.optimise.control import Control
from reliefplan.optimise.sizing.capacitated.instance import NOISE, Assignment, Instance
from reliefplan.optimise.sizing.capacitated.ledger import (
    NONE,
    Ledger,
    best_of,
    draw,
    end_move,
    ledger_of,
    lift,
    put_back,
    seat,
)

_MOVES_BETWEEN_CHECKS = 2_000
_RANDOM, _LARGEST_FIRST, _MOST_TO_LOSE_FIRST, _AS_LIFTED = range(4)
# Of 100 moves: those that move a centre with all its villages, move one at all, or lift a patch.
_HANDING_OVER, _MOVING, _PATCH = 5, 20, 50
_BLINKS = 4


class Heat(NamedTuple):
    moves: int
    first: float
    last: float
    """Temperatures, in person-km."""
    penalty_km: float
    """What a person with no centre counts for."""
    seed: int = 0


def annealed(
    instance: Instance,
    start: Assignment,
    sites: Indices,
    heat: Heat,
    control: Control,
    *,
    enough: float = -1.0,
) -> Assignment:
    """Return the best register met, or the first that leaves out few `enough`.

    It starts with these sites open, and with what fits there of `start`.
    """
    ledger = ledger_of(instance, start, sites, heat.penalty_km, heat.seed)
    started, moves, some = time.monotonic(), 0, 0
    while True:
        # Short of time, it cools sooner.
        share_of_time = (time.monotonic() - started) / max(control.deadline - started, 1e-9)
        done = min(1.0, max(moves / max(1, heat.moves), 1.25 * share_of_time - 0.25))
        temperature = heat.first * (heat.last / heat.first) ** done
        make_moves(ledger, some, float(temperature))
        moves, some = moves + some, min(_MOVES_BETWEEN_CHECKS, 1 + heat.moves // 20)
        is_enough = ledger.whole.best_unserved[0] <= enough + instance.noise
        if moves >= heat.moves or is_enough or control.stopped:
            return best_of(instance, ledger)


@Compiled
def make_moves(ledger: Ledger, moves: int, temperature: float) -> None:
    whole = ledger.whole[0]
    if whole.lifted:
        put_back(ledger)
        for number in range(len(ledger.villages)):
            seat(ledger, number, NONE, 0)
        end_move(ledger, True)
    for _ in range(moves):
        unserved, total = whole.unserved, whole.total
        village, kind = _draw_village(ledger), draw(whole, 100)
        if ledger.villages[village].first == ledger.villages[village].end:
            continue
        opened, closed = NONE, NONE
        if kind < _MOVING and whole.can_move:
            opened, closed = _move_a_centre(ledger, village)
        elif kind < _PATCH:
            _lift_a_patch(ledger, _draw_site(ledger, village, 4))
        else:
            _lift_a_chain(ledger, village)
        _sort_lifted(ledger, draw(whole, 4))
        for place in range(whole.lifted):
            village = ledger.queue[place].lifted
            if kind < _HANDING_OVER and closed != NONE and _was_at(ledger, village) == closed:
                seat(ledger, village, opened, 0)
            seat(ledger, village, NONE, _BLINKS)
        more = whole.unserved - unserved
        loss = whole.total - total + (whole.penalty_km * more if abs(more) > whole.noise else 0.0)
        is_kept = loss <= -temperature * math.log((1 + draw(whole, 1 << 20)) / (1 << 20))
        if not is_kept:
            put_back(ledger)
            _switch(ledger, closed, opened)
            whole.unserved, whole.total = unserved, total
        end_move(ledger, is_kept)


@kernel
def _was_at(ledger: Ledger, village: int) -> int:
    pair = ledger.slots[ledger.villages[village].first_slot].old_pair
    return NONE if pair == NONE else _site_of(ledger, pair)


@kernel
def _site_of(ledger: Ledger, pair: int) -> int:
    # Compiled code would make a float of an unsigned number that meets a signed one.
    return np.int64(ledger.site[pair])  # type: ignore[return-value]


@kernel
def _draw_village(ledger: Ledger) -> int:
    """Return any village, and more often one with people who have no centre."""
    whole, count = ledger.whole[0], len(ledger.villages)
    number = draw(whole, count)
    if whole.unserved > whole.noise and draw(whole, 3) == 0:
        for _ in range(min(count, 500)):
            if ledger.villages[number].left > NOISE * ledger.villages[number].people:
                break
            number = number + 1 if number + 1 < count else 0
    return number


@kernel
def _draw_site(ledger: Ledger, number: int, among: int) -> int:
    """Return one of a village's nearest sites."""
    village = ledger.villages[number]
    return _site_of(
        ledger, village.first + draw(ledger.whole[0], min(village.end - village.first, among))
    )


@large_kernel
def _draw_centre(ledger: Ledger, village: int, passed: int) -> int:
    """Return one of a village's nearest centres, other than the one to be passed over."""
    centre = NONE
    for pair in range(ledger.villages[village].first, ledger.villages[village].end):
        site = _site_of(ledger, pair)
        if ledger.sites[site].is_open and site != passed:
            centre = site
            if draw(ledger.whole[0], 3):
                break
    return centre


@kernel
def _switch(ledger: Ledger, opened: int, closed: int) -> None:
    whole = ledger.whole[0]
    if opened != NONE:
        ledger.sites[opened].is_open = True
        whole.may_open -= 1
        whole.total += ledger.sites[opened].toll
    if closed != NONE:
        ledger.sites[closed].is_open = False
        whole.may_open += 1
        whole.total -= ledger.sites[closed].toll


@large_kernel
def _move_a_centre(ledger: Ledger, village: int) -> tuple[int, int]:
    """Open a site near a village, and close a centre near it or anywhere. Return them."""
    whole, sites = ledger.whole[0], ledger.sites
    kind = draw(whole, 8)
    among = 1 + draw(whole, 2 * whole.sites_to_a_centre) if kind else len(sites)
    opened, closed = _draw_site(ledger, village, among), NONE
    if sites[opened].is_open:
        # Closing a centre alone can only gain its toll.
        if sites[opened].toll == 0:
            return NONE, NONE
        opened, closed = NONE, opened
    elif whole.may_open <= 0 or (kind > 3 and sites[opened].toll > 0):
        if kind > 2:
            closed = _draw_centre(ledger, village, NONE)
        if closed == NONE and whole.may_open <= 0:
            closed = draw(whole, len(sites))
            while not sites[closed].is_open:
                closed = closed + 1 if closed + 1 < len(sites) else 0
    if closed != NONE and sites[closed].is_required:
        return NONE, NONE
    while closed != NONE and sites[closed].head != NONE:
        lift(ledger, ledger.slots[sites[closed].head].village)
    if opened != NONE:
        lift(ledger, village)
        drawn, place = 0.0, sites[opened].first
        while place < sites[opened].end and drawn <= 2 * sites[opened].room:
            near = ledger.villages[ledger.neighbours[place].village]
            pair = ledger.slots[near.first_slot].pair
            if pair == NONE or ledger.neighbours[place].km < ledger.km[pair] or near.may_split:
                lift(ledger, ledger.neighbours[place].village)
                drawn += min(near.people, sites[opened].room)
            place += 1
    _switch(ledger, opened, closed)
    if whole.lifted and draw(whole, 2):
        _lift_a_chain(ledger, ledger.queue[draw(whole, whole.lifted)].lifted)
    return opened, closed


@kernel
def _lift_a_patch(ledger: Ledger, site: int) -> None:
    whole = ledger.whole[0]
    wanted, skipping = 2 + draw(whole, 14), draw(whole, 3)
    for place in range(ledger.sites[site].first, ledger.sites[site].end):
        if draw(whole, 4) >= skipping:
            lift(ledger, ledger.neighbours[place].village)
        if whole.lifted >= wanted:
            break


@large_kernel
def _lift_a_chain(ledger: Ledger, first: int) -> None:
    """Lift a village, then enough others to make room for it at another centre, and so on."""
    whole, village = ledger.whole[0], first
    lift(ledger, village)
    for _ in range(1 + draw(whole, 4)):
        centre = _draw_centre(ledger, village, _was_at(ledger, village))
        if centre == NONE or ledger.sites[centre].head == NONE:
            return
        _make_room(ledger, centre, ledger.villages[village].people)
        village = ledger.queue[whole.lifted - 1].lifted


@kernel
def _make_room(ledger: Ledger, centre: int, people: float) -> None:
    """Lift a few of a centre's villages at random, and at least one."""
    for _ in range(6):
        slot, chosen, members = ledger.sites[centre].head, NONE, 0
        while slot != NONE:
            members += 1
            if draw(ledger.whole[0], members) == 0:
                chosen = slot
            slot = ledger.slots[slot].next
        lift(ledger, ledger.slots[chosen].village)
        if ledger.sites[centre].head == NONE or ledger.sites[centre].spare >= people:
            return


@large_kernel
def _sort_lifted(ledger: Ledger, order: int) -> None:
    queue = ledger.queue
    for done in range(0 if order == _AS_LIFTED else ledger.whole[0].lifted):
        number, key, place = queue[done].lifted, 2048.0 + draw(ledger.whole[0], 1024), done
        village = ledger.villages[number]
        if order == _LARGEST_FIRST:
            key *= 0.0 if village.may_split else village.people
        elif order == _MOST_TO_LOSE_FIRST:
            key *= _to_lose_km(ledger, village.first, village.end)
        while place and queue[place - 1].key < key:
            queue[place].key, queue[place].lifted = queue[place - 1].key, queue[place - 1].lifted
            place -= 1
        queue[place].key, queue[place].lifted = key, number


@kernel
def _to_lose_km(ledger: Ledger, first: int, end: int) -> float:
    """Return how much farther the second centre on a list is than the first."""
    nearest_km = -1.0
    for pair in range(first, end):
        if ledger.sites[ledger.site[pair]].is_open:
            if nearest_km >= 0:
                return float(ledger.km[pair] - nearest_km)
            nearest_km = ledger.km[pair]
    return 1e9
