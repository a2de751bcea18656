"""Doubts about the places reach every plan, also from a saved scenario."""

import pytest

import reliefplan
from reliefplan.presentation.text.advice import on_the_data
from reliefplan.presentation.text.caveats import cautions
from reliefplan.storage.scenario_file import scenario_from_json
from tests.readers.files import FIXTURES, read, said
from tests.readers.kinds import PLAIN, as_csv, read_both, rows_of, without

ON_THREE_TOWNS = {"Latitude": [13.5, 13.6, 13.7] * 3, "Longitude": [2.1, 2.3, 2.2] * 3}


@pytest.mark.parametrize(
    ("name", "words"),
    [("shared_position.csv", "stand on only 2 positions"), ("informants.csv", "twice: Dorumbe")],
)
def test_a_doubt_outlives_saving_and_reaches_the_briefing(name, words, tmp_path):
    saved, briefing = tmp_path / "saved.json", tmp_path / "briefing.html"
    with pytest.warns(UserWarning, match="positions|within 2 km"):
        reliefplan.export(reliefplan.load(FIXTURES / "misread-lists" / name), saved)
    scenario = scenario_from_json(saved.read_bytes(), saved.name)
    assert words in " ".join(on_the_data(scenario))
    reliefplan.export(scenario, briefing, open=["1"])
    assert words in briefing.read_text(encoding="utf-8")


def test_villages_or_sites_on_their_towns_positions_are_said():
    assert "9 villages, with 7,945 people, stand on only 3" in said(
        read_both(PLAIN | ON_THREE_TOWNS)
    )
    sites = as_csv(rows_of(without("Population") | ON_THREE_TOWNS))
    [caution] = cautions(read(as_csv(rows_of(PLAIN)), sites).area)
    assert "9 candidate sites stand on only 3 positions" in caution


def test_one_crowded_position_in_a_long_list_is_said_but_one_pair_is_not():
    def warnings(sharing):
        rows = [[f"Site {n}", 100 + n, 13 + max(n, sharing - 1) / 100, 2.5] for n in range(90)]
        return said(read(as_csv([list(PLAIN), *rows])))

    assert warnings(2) == ""
    assert "6 villages, with 615 people, stand on only 1 position." in warnings(6)
