import random
from dataclasses import replace

import pytest

from reliefplan.analysis.matching import match_places
from reliefplan.model import InputError, Village

KM = 1 / 111.195


def place(id, name, km_north, km_east=0.0):
    return Village(id, name, 100, km_north * KM, km_east * KM)


def numbered(places):
    return [replace(each, id=str(count)) for count, each in enumerate(places, 1)]


def doubts(found):
    return {doubt.place.id: [each.id for each in doubt.candidates] for doubt in found.doubts}


STEADY = [place(f"K{n}", f"Keur {'abcdefghijkl'[n] * 5}", 50 + 5 * n) for n in range(12)]


def test_an_id_follows_a_place_that_moved_or_was_renamed_but_not_one_that_did_both():
    before = [place("A", "Fall", 0), place("B", "Sarr", 5), place("C", "Diop", 10), *STEADY]
    after = [place("A", "Fall", 30), place("B", "Camp", 5), place("C", "Gueye", 20), *STEADY]
    found = match_places(before, after, has_ids=True)
    assert (found.ids["A"], found.ids["B"]) == ("A", "B")
    assert "C" not in found.ids and doubts(found) == {"C": ["C"]}


def test_two_ids_are_two_places_unless_name_and_position_both_agree():
    before = [place("A", "Soye", 0), place("B", "Hariso Conflict", 5), *STEADY]
    after = [place("X", "Soye Amsale", 0.03), place("b", "Hariso_Conflict", 5), *STEADY]
    found = match_places(before, after, has_ids=True)
    assert "A" not in found.ids and found.ids["B"] == "b" and not found.doubts


def test_our_own_numbers_pair_nothing():
    before = numbered([*STEADY, place("-", "Zone 2", 0), place("-", "Fall", 5)])
    after = numbered([*STEADY, place("-", "Zone 2", 6, 3), place("-", "Sarr", 20)])
    found = match_places(before, after, has_ids=False)
    assert not {"13", "14"} & found.ids.keys()
    assert doubts(found) == {"13": ["13"]}


def test_a_row_that_had_no_id_is_not_known_by_its_row():
    before, after = [place("row-2", "Fall", 0), *STEADY], [place("row-2", "Sarr", 9), *STEADY]
    found = match_places(before, after, has_ids=True)
    assert "row-2" not in found.ids and not found.doubts


@pytest.mark.parametrize(
    ("now", "candidates"),
    [
        ([("Ndiaye", 3)], ["1"]),
        ([("Camp", 0.05)], ["1"]),
        ([("Ndiayé Sérère", 1)], ["1"]),
        ([("Ndiaye", 0.3), ("Ndiaye", -0.2)], ["2", "1"]),
    ],
    ids=["moved", "renamed", "spelt otherwise", "two namesakes"],
)
def test_what_is_only_likely_is_asked(now, candidates):
    after = numbered([place("-", name, km) for name, km in now])
    found = match_places([place("1", "NDIAYE", 0)], after, has_ids=False)
    assert not found.ids and doubts(found) == {"1": candidates}
    assert found.answered(found.likeliest()).ids == {"1": candidates[0]}
    assert found.answered(found.all_gone()) == replace(found, doubts=())


def test_two_earlier_places_cannot_become_one():
    found = match_places(STEADY, STEADY, has_ids=True)
    with pytest.raises(InputError, match="cannot both be K1"):
        found.answered({"K0": "K1", "K2": "K1"})
    assert "K1" not in found.answered({"K0": "K1"}).ids


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("has_ids", [False, True])
def test_a_renumbered_list_full_of_namesakes_is_never_paired_wrongly(seed, has_ids):
    dice = random.Random(seed)
    spots = dice.sample([(3 * y, 3 * x) for y in range(12) for x in range(12)], 70)
    truth = [place("-", f"Zone {dice.randrange(6)}", *spot) for spot in spots]
    then, now = list(range(60)), sorted(dice.sample(range(70), 55))
    after = [replace(truth[n], latitude=truth[n].latitude + dice.uniform(0, 0.1) * KM) for n in now]
    found = match_places(numbered(truth[n] for n in then), numbered(after), has_ids=has_ids)
    assert found.ids == {str(n + 1): str(now.index(n) + 1) for n in then if n in now}
