"""A register that compiled code can change a few villages at a time, and change back.

It is made of a few tables of records, because numba's time to compile grows with every array that
a kernel is passed.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from reliefplan.behaviour.compiling import kernel, large_kernel
from reliefplan.model.values import Floats, Indices
from reliefplan.optimise.sizing.capacitated.instance import NOISE, Assignment, Instance
from reliefplan.optimise.sizing.capacitated.records import table
from reliefplan.optimise.sizing.median.pairs import Numbers

NONE = -1
_CENTRES_AROUND = 4
"""A site's neighbours are the villages for which it is about as near as this many centres."""


class Ledger(NamedTuple):
    villages: Any
    """A village is lifted while the move in hand has it off the register. It is changed while it
    may differ from the best register."""
    sites: Any
    slots: Any
    """The register's entries, in a linked list for each site. A village has one slot, or several
    if it may split. Those in use come first."""
    neighbours: Any
    """Each site's villages, nearest first."""
    queue: Any
    """The lists of the lifted villages, with the keys that they are sorted by, and the changed."""
    whole: Any
    """One record, of counts and sums."""
    site: Numbers
    km: Floats


def ledger_of(
    instance: Instance, start: Assignment, sites: Indices, penalty_km: float, seed: int
) -> Ledger:
    """Open these sites. Every village is lifted, from where `start` has it if that is allowed."""
    pairs, count = instance.pairs, len(instance.pairs.people)
    lengths = np.diff(pairs.first).astype(np.int64)
    sizes = np.where(instance.may_split, lengths.clip(1, max(1, instance.most_open)), 1)
    first_slot, is_open = sizes.cumsum() - sizes, instance.mask(sites) | instance.is_required
    villages = table(
        count,
        people=pairs.people,
        left=pairs.people,
        first=pairs.first[:-1],
        end=pairs.first[1:],
        first_slot=first_slot,
        end_slot=first_slot + sizes,
        may_split=instance.may_split,
        is_lifted=True,
        is_changed=False,
    )
    slots = table(
        int(sizes.sum()),
        village=np.repeat(np.arange(count), sizes),
        **dict.fromkeys(("pair", "next", "previous", "old_pair", "best_pair"), NONE),
        **dict.fromkeys(("people", "old_people", "best_people"), 0.0),
    )
    pair, people = instance.pairs_of(start.only(is_open[start.site]))
    village = np.searchsorted(pairs.first, pair, side="right") - 1
    slot = first_slot[village] + np.arange(len(pair)) - np.searchsorted(village, village)
    is_kept = instance.may_split[village] | (people >= pairs.people[village] * (1 - NOISE))
    slots.old_pair[slot[is_kept]], slots.old_people[slot[is_kept]] = pair[is_kept], people[is_kept]

    is_listed = np.bincount(pairs.site, minlength=pairs.sites) > 0
    sites_to_a_centre = math.ceil(is_listed.sum() / max(1, instance.most_open))
    first, neighbours = _neighbours(instance, _CENTRES_AROUND * sites_to_a_centre + 8)
    all_sites = table(
        pairs.sites,
        room=instance.room,
        spare=instance.room * (1 + NOISE / 2),
        toll=instance.toll,
        head=NONE,
        first=first[:-1],
        end=first[1:],
        is_open=is_open,
        is_required=instance.is_required,
    )
    has_choice = instance.most_open > instance.is_required.sum()
    whole = table(
        1,
        unserved=pairs.people.sum(),
        total=instance.toll[is_open].sum(),
        best_unserved=np.inf,
        best_total=np.inf,
        noise=instance.noise,
        penalty_km=float(penalty_km),
        may_open=instance.most_open - is_open.sum(),
        lifted=count,
        changed=0,
        seed=1 + 7919 * seed,
        sites_to_a_centre=sites_to_a_centre,
        can_move=has_choice and (is_listed & ~instance.is_required).any(),
    )
    queue = table(count, lifted=np.arange(count), key=0.0, changed=0)
    return Ledger(villages, all_sites, slots, neighbours, queue, whole, pairs.site, pairs.km)


def _neighbours(instance: Instance, most: int) -> tuple[Indices, Any]:
    """Turn the first few sites of each village's list into each site's list of villages."""
    pairs = instance.pairs
    lengths = np.minimum(np.diff(pairs.first).astype(np.int64), most)
    village = np.repeat(np.arange(len(lengths)), lengths)
    pair = np.arange(len(village)) + (pairs.first[:-1] - lengths.cumsum() + lengths)[village]
    order = np.lexsort((pairs.km[pair], pairs.site[pair]))
    first = np.append(0, np.bincount(pairs.site[pair], minlength=pairs.sites).cumsum())
    return first, table(len(pair), village=village[order], km=pairs.km[pair[order]])


def best_of(instance: Instance, ledger: Ledger) -> Assignment:
    used = ledger.slots[ledger.slots.best_pair != NONE]
    return instance.assigning(np.array(used.best_pair), np.array(used.best_people))


@kernel
def draw(whole: Any, below: int) -> int:
    """Return a random whole number, from Park and Miller's generator."""
    whole.seed = whole.seed * 48271 % 2147483647
    return int(whole.seed * below >> 31)


@kernel
def _enter(ledger: Ledger, number: int, pair: int, people: float) -> None:
    slot, site, whole = ledger.slots[number], ledger.sites[ledger.site[pair]], ledger.whole[0]
    slot.pair, slot.people, slot.next, slot.previous = pair, people, site.head, NONE
    if site.head != NONE:
        ledger.slots[site.head].previous = number
    site.head = number
    site.spare -= people
    ledger.villages[slot.village].left -= people
    whole.unserved -= people
    whole.total += people * ledger.km[pair]


@large_kernel
def seat(ledger: Ledger, number: int, only: int, blinks: int) -> None:
    """Give a village's people the nearest centres with room, overlooking `blinks` in 100."""
    village = ledger.villages[number]
    slot = village.first_slot
    while slot < village.end_slot and ledger.slots[slot].pair != NONE:
        slot += 1
    pair = village.first
    while pair < village.end and slot < village.end_slot and village.left > NOISE * village.people:
        site = ledger.sites[ledger.site[pair]]
        if site.is_open and (only == NONE or ledger.site[pair] == only):
            people = village.left
            if people > site.spare:
                people = np.floor(site.spare) * village.may_split
            if people > 0 and draw(ledger.whole[0], 100) >= blinks:
                _enter(ledger, slot, pair, people)
                slot += 1
        pair += 1


@large_kernel
def lift(ledger: Ledger, number: int) -> None:
    """Take a village off the register. The first time in a move, note where it was."""
    village, whole = ledger.villages[number], ledger.whole[0]
    for place in range(village.first_slot, village.end_slot):
        slot = ledger.slots[place]
        if not village.is_lifted:
            slot.old_pair, slot.old_people = slot.pair, slot.people
        if slot.pair == NONE:
            break
        site = ledger.sites[ledger.site[slot.pair]]
        if slot.previous == NONE:
            site.head = slot.next
        else:
            ledger.slots[slot.previous].next = slot.next
        if slot.next != NONE:
            ledger.slots[slot.next].previous = slot.previous
        site.spare += slot.people
        whole.unserved += slot.people
        whole.total -= slot.people * ledger.km[slot.pair]
        slot.pair = NONE
    village.left = village.people
    if not village.is_lifted:
        village.is_lifted, ledger.queue[whole.lifted].lifted = True, number
        whole.lifted += 1


@large_kernel
def put_back(ledger: Ledger) -> None:
    """Return the lifted villages to where they were, as far as there is room."""
    for place in range(ledger.whole[0].lifted):
        lift(ledger, ledger.queue[place].lifted)
    for place in range(ledger.whole[0].lifted):
        village = ledger.villages[ledger.queue[place].lifted]
        for number in range(village.first_slot, village.end_slot):
            pair, people = ledger.slots[number].old_pair, ledger.slots[number].old_people
            if pair == NONE or people > ledger.sites[ledger.site[pair]].spare:
                break
            _enter(ledger, number, pair, people)


@large_kernel
def end_move(ledger: Ledger, is_kept: bool) -> None:
    """Forget where the lifted villages were, and save the register if it is the best so far."""
    whole = ledger.whole[0]
    for place in range(whole.lifted):
        village = ledger.villages[ledger.queue[place].lifted]
        village.is_lifted = False
        if is_kept and not village.is_changed:
            village.is_changed, ledger.queue[whole.changed].changed = (
                True,
                ledger.queue[place].lifted,
            )
            whole.changed += 1
    whole.lifted = 0
    more = whole.unserved - whole.best_unserved
    penalty = whole.penalty_km * more if abs(more) > whole.noise else 0.0
    if whole.total + penalty < whole.best_total * (1 - NOISE):
        whole.best_unserved, whole.best_total = whole.unserved, whole.total
        for place in range(whole.changed):
            village = ledger.villages[ledger.queue[place].changed]
            village.is_changed = False
            for number in range(village.first_slot, village.end_slot):
                slot = ledger.slots[number]
                slot.best_pair, slot.best_people = slot.pair, slot.people
        whole.changed = 0
