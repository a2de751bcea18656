from dataclasses import replace

import pytest

from reliefplan import Area, PinnedPlan, Scenario, Site, Village
from reliefplan.storage.bundled import TITLES
from tests.examples import awkward_names, one_site, three_villages
from tests.ui.visiting import VIEWS, jobs, start, text, view

NOBODY = Area("Empty", [Village("v", "", 0, 1, 1)], [Site("s", "", 1, 1, capacity=0)])
NO_ROUTE = replace(three_villages().area, distances_km=[[None, None]] * 3)
OWN_AREAS = {
    "awkward names": replace(
        awkward_names(), pinned=[PinnedPlan("<b>", ["007"]), PinnedPlan("", [])]
    ),
    "one site": one_site().with_settings(budget=1e6),
    "no affordable plan": one_site().with_settings(budget=1),
    "no allowed site": one_site().with_settings(budget=1e6, max_centre_capacity=1),
    "separate sites": three_villages(budget=5000, behaviour="nearest"),
    "nobody": Scenario(NOBODY, budget=0),
    "no route": Scenario(NO_ROUTE, budget=1e6),
}
REFUSALS = {
    "no affordable plan": "the cheapest centre costs 30,000",
    "no allowed site": "1,500",
    "no route": "No plan meets any need",
}
SIZED_REFUSALS = {
    "no affordable plan": "Raise it to 20 or more",
    "nobody": "every site has a capacity of 0",
    "no route": "nobody lives within walking reach",
}


@pytest.mark.slow
@pytest.mark.parametrize("aim", ["need", "balanced", "sized"])
@pytest.mark.parametrize("name", OWN_AREAS)
def test_every_page_works_on_an_uploaded_area(name, aim):
    app = start(OWN_AREAS[name].with_settings(aim=aim))
    for page, section in VIEWS:
        shown = text(view(app, page, section))
        if (page, section) in (("explore", "tables"), ("compare", "budget")):
            assert (SIZED_REFUSALS if aim == "sized" else REFUSALS).get(name, "uncovered") in shown


@pytest.mark.slow
def test_every_page_works_on_sites_without_capacities():
    area = three_villages().area
    area = replace(area, sites=[replace(site, capacity=None) for site in area.sites])
    app = start(Scenario(area, budget=5000).with_settings(aim="sized"))
    for page, section in VIEWS:
        assert "no capacity" not in text(view(app, page, section)) or page == "data"
    assert "Choose the aim “sized”" in text(start(Scenario(area, budget=5000)))


@pytest.mark.parametrize("area", TITLES)
def test_every_bundled_area_opens_with_a_plan_and_its_credit_and_needs_no_solve(area):
    app = start(area=area)
    assert "of the need." in text(app) and "Data: " in text(app)
    assert not jobs(app)
    for page, section in VIEWS:
        view(app, page, section, patient=False)
        for job in jobs(app).values():
            job.cancel()


def test_a_bad_link_keeps_what_it_can_and_says_what_it_dropped():
    app = start(area="mbayene", budget="60000", need="lots", max_centres="-1", exclude="99")
    assert "of your 60,000" in text(app)
    assert all(f"“{name}” was not used" in text(app) for name in ("need", "max_centres", "exclude"))


def test_settings_are_kept_for_each_area():
    app = start(area="mbayene", budget="30000")
    assert "of your 500,000" in text(app.selectbox(key="area-en").select("koul").run())
    assert "of your 30,000" in text(app.selectbox(key="area-en").select("mbayene").run())


def test_nothing_of_an_own_area_reaches_the_address_or_another_visitor():
    app = start(awkward_names(exclude="007"))
    assert set(app.query_params) == {"area", "lang"}
    other = start(**app.query_params)
    assert "A reload does not keep your own data" in text(other)
    assert "names-stay-text" not in text(other) + str(other.selectbox(key="area-en").options)


def test_changing_a_setting_cancels_the_solve_that_it_outdates_but_the_budget_does_not():
    app = start(area="koul-all", method="search", time_limit="500")
    (job,) = jobs(app).values()
    app.text_input(key="budget-en").set_value("400,000").run()
    assert not job.cancelled
    view(app, "method", "idea", patient=False).number_input(key="need-en").set_value(2).run()
    assert job.cancelled
