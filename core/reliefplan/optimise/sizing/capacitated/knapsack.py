"""The villages that a site would most like to have within its room, by branch and bound.

Where all are about as good, that is a subset sum, which a table solves better.
"""

from typing import Any, NamedTuple

import numpy as np

from reliefplan.behaviour.compiling import kernel, large_kernel
from reliefplan.model.values import Floats, Mask
from reliefplan.optimise.sizing.capacitated.instance import NOISE

_FREE, _IN, _OUT = range(3)
_MOST_NODES = 300
_BID = np.dtype(
    [
        *((name, np.float64) for name in ("people", "saved_km", "taken")),
        *((name, np.int32) for name in ("pair", "village", "decided_after")),
        ("choice", np.int8),
        ("may_split", np.bool_),
    ],
    align=True,
)


class Table(NamedTuple):
    """Space for dynamic programming, with a column for each number of people."""

    worth: Floats
    is_taken: Mask


def empty_table(villages: int, places: int) -> Table:
    return Table(np.empty(places), np.empty((villages, places), np.bool_))


def empty_bids(count: int) -> Any:
    """A bid is a village whose price exceeds its walk to a site. `taken` is the share that fits."""
    # Left unwritten, most of the table never takes up memory.
    return np.recarray(count, _BID)


@large_kernel
def worth_within_room(bids: Any, site: Any, to_beat: float, table: Table) -> float:
    """Return a site's worth, and mark whom it takes. If that is hard or low, return a bound."""
    _sort(bids, site.first, site.end)
    room = site.room * (1 + NOISE)
    spare, site.loose_worth = room, 0.0
    for place in range(site.first, site.end):
        bid = bids[place]
        if 0 < spare <= bid.people:
            site.margin_km = bid.saved_km
        taken = min(bid.people, spare)
        bid.taken, bid.choice = taken / bid.people, _FREE
        spare -= taken
        site.loose_worth += taken * bid.saved_km

    best, settled, last = to_beat, 0.0, -1
    for _ in range(_MOST_NODES if site.loose_worth > to_beat else 0):
        worth, cut = _fill(bids, site, room, False)
        if cut >= 0 and settled + worth > best * (1 + 1e-12):
            bids[cut].choice, bids[cut].decided_after, last = _OUT, last, cut
            continue
        if cut < 0 and settled + worth > best:
            best = settled + _fill(bids, site, room, True)[0]
        while last >= 0 and bids[last].choice == _IN:
            bid = bids[last]
            room, settled = room + bid.people, settled - bid.people * bid.saved_km
            bid.choice, last = _FREE, bid.decided_after
        if last < 0:
            return best
        bid = bids[last]
        bid.choice, room, settled = _IN, room - bid.people, settled + bid.people * bid.saved_km
    if site.loose_worth > to_beat and site.room < len(table.worth):
        return _by_table(bids, site, best, table)
    # The marks must be those of the worth returned.
    spare = site.room * (1 + NOISE)
    for place in range(site.first, site.end):
        bids[place].taken = max(0.0, min(1.0, spare / bids[place].people))
        spare -= bids[place].people
    return float(site.loose_worth)


@kernel
def _fill(bids: Any, site: Any, room: float, do_mark: bool) -> tuple[float, int]:
    """Fill the room with the best free bids. Return their worth, and the village cut, if any."""
    spare, worth, cut = room, 0.0, -1
    for place in range(site.first, site.end):
        bid, taken = bids[place], 0.0
        if bid.choice == _FREE and (bid.people <= room or bid.may_split):
            taken = min(bid.people, spare)
            if 0 < taken < bid.people and not bid.may_split:
                cut = place
            spare, worth = spare - taken, worth + taken * bid.saved_km
        if do_mark:
            bid.taken = 1.0 if bid.choice == _IN else taken / bid.people
        elif spare <= 0:
            break
    return worth, cut


@large_kernel
def _by_table(bids: Any, site: Any, known: float, table: Table) -> float:
    """Return the worth by dynamic programming, or `known` if it is no higher. People are whole."""
    room, settled, worth = int(site.room), 0.0, table.worth
    for place in range(site.first, site.end):
        # A bid is decided if going against the loose choice would lose more than there is to gain.
        bid = bids[place]
        bid.choice = _FREE
        lead = bid.people * (bid.saved_km - site.margin_km)
        if not bid.may_split and abs(lead) > site.loose_worth - known:
            bid.choice = _IN if lead > 0 else _OUT
        if bid.choice == _IN:
            room, settled = room - int(bid.people), settled + bid.people * bid.saved_km
    for people in range(room + 1):
        worth[people] = 0.0
    # Those who may split go in first, the best first, so each number of places has its best use.
    filled = 0
    for place in range(site.first, site.end):
        for _ in range(min(int(bids[place].people), room - filled) * bids[place].may_split):
            worth[filled + 1] = worth[filled] + bids[place].saved_km
            filled += 1
    for people in range(filled, room):
        worth[people + 1] = worth[people]
    for place in range(site.first, site.end):
        bid, row = bids[place], place - site.first
        size, gain = int(bid.people), bid.people * bid.saved_km
        for people in range(
            room, size - 1 if bid.choice == _FREE and not bid.may_split else room, -1
        ):
            with_it = worth[people - size] + gain
            table.is_taken[row, people] = with_it > worth[people]
            worth[people] = max(with_it, worth[people])
    if settled + worth[room] <= known:
        return known
    best = settled + worth[room]
    for place in range(site.end - 1, site.first - 1, -1):
        bid = bids[place]
        bid.taken = 1.0 * (bid.choice == _IN)
        if (
            bid.choice == _FREE
            and not bid.may_split
            and bid.people <= room
            and table.is_taken[place - site.first, room]
        ):
            bid.taken, room = 1.0, room - int(bid.people)
    for place in range(site.first, site.end):
        if bids[place].may_split:
            people = min(int(bids[place].people), room)
            bids[place].taken, room = people / bids[place].people, room - people
    return float(best)


@kernel
def _sort(bids: Any, first: int, end: int) -> None:
    """Put the bids that save most first, by Shell's method. The table's last row is a spare."""
    gap, spare = 1, len(bids) - 1
    while 9 * gap < end - first:
        gap = 3 * gap + 1
    while gap:
        for start in range(first + gap, end):
            bids[spare], place = bids[start], start
            while place - gap >= first and bids[place - gap].saved_km < bids[spare].saved_km:
                bids[place] = bids[place - gap]
                place -= gap
            bids[place] = bids[spare]
        gap //= 3
