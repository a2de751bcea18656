"""What an edit on the Data page must keep of a list."""

import pytest

from reliefplan.model import Scenario
from reliefplan.ui.pages.data.draft import Draft
from reliefplan.ui.pages.data.editor import edited
from tests.readers.files import source
from tests.readers.rows.test_rows import DTM, SCHOOLS


def edit(draft, slot, cells):
    changes = {"edited_rows": cells, "added_rows": [], "deleted_rows": []}
    draft.edit(slot, edited(draft.editable(slot), changes))
    return draft.attempt().reading.area


@pytest.fixture
def draft():
    draft = Draft("list", {"villages": source(DTM), "sites": source(SCHOOLS, "schools.csv")})
    draft.answer(where={"Round": ["8"], "LGA": ["Bama", "Gujba"]})
    return draft


def test_an_edit_keeps_the_choice_the_districts_and_the_left_out_rows(draft):
    before = draft.attempt().reading.area
    assert (before.name, len(before.left_out), len(before.sites)) == ("list (8, Bama, Gujba)", 3, 1)
    for slot in "villages", "sites", "villages":
        after = edit(draft, slot, {})
        assert (after.villages, after.sites) == (before.villages, before.sites)
        assert (after.districts, set(after.left_out)) == (before.districts, set(before.left_out))
    corrected = edit(draft, "villages", {2: {"latitude": "11.6", "longitude": "11.9"}})
    assert corrected.districts[1].values == ("Bama", "Bama", "Gujba", "Gujba")
    assert len(corrected.left_out) == 2
    draft.undo_edits("villages")
    assert set(draft.attempt().reading.area.left_out) == set(before.left_out)


def test_a_saved_area_keeps_them_too_and_its_capacities_stay_blank(draft):
    area = draft.attempt().reading.area
    assert area.sites_without_capacity == ("S1",)
    reopened = Draft.of(Scenario(area).problem)
    assert edit(reopened, "sites", {}) == edit(reopened, "villages", {}) == area
    reopened.answer(site_capacity=500)
    assert reopened.attempt().reading.area.sites[0].capacity == 500
