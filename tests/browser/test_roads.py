"""From a list and a map to a plan that follows the paths."""

from playwright.sync_api import expect

from tests.browser.driving import (
    choose,
    choose_aim,
    click_on_the_map,
    expect_centres,
    go_to,
    lead,
    press,
    shows,
    the_map,
    type_into,
    unfold,
    upload,
)
from tests.examples import EXAMPLES


def test_roads_dropped_beside_a_list_change_the_plan_and_survive_a_reload(page):
    page.goto("/data")
    expect(lead(page)).to_contain_text("Koul")
    upload(page, EXAMPLES / "made-up-villages.csv")
    press(page, "Use these villages")
    shows(page, "of the need")
    choose_aim(page, "Most need met")
    type_into(page, "Budget", 100_000)
    choose(page, "What is given", "Units")
    type_into(page, "Cost per unit of supply", 20)
    expect(lead(page)).to_contain_text("of your 100,000")

    go_to(page, "Data")
    expect(lead(page)).to_contain_text("9 villages")
    upload(page, EXAMPLES / "made-up-paths.osm")
    shows(page, "Typical walk over straight line")
    shows(page, "opens West Market and East Fields in place of")
    expect(the_map(page).locator(".leaflet-background-pane canvas")).to_have_count(1)
    press(page, "Use these walks")
    expect(lead(page)).to_contain_text("2 centres")

    page.reload()
    expect_centres(page, 2)
    expect(the_map(page).locator("path.trail").first).to_be_attached()
    expect(the_map(page).get_by_text("OpenStreetMap")).to_be_visible()
    expect(page.get_by_test_id("stMain")).to_contain_text("paths of made-up-paths.osm")

    click_on_the_map(page, 0.0825, -19.9995)
    expect(page.get_by_role("dialog")).to_contain_text("This is a bridge or a ford")
    page.get_by_label("Name", exact=True).fill("<b>Old</b> *bridge*")
    press(page, "Close it")
    shows(page, "Cut off by the closures: 2,260 people")
    page.reload()
    shows(page, "Closed: <b>Old</b> *bridge*.")
    the_map(page).locator("path.closure").click()
    page.get_by_role("dialog").get_by_role("button", name="Reopen").click()
    expect(the_map(page).locator("path.closure")).to_have_count(0)

    go_to(page, "Data")
    unfold(page, "How far to trust")
    shows(page, "Typical walk over straight line")
    unfold(page, "Roads, separate")
    press(page, "Remove made-up-paths.osm")
    press(page, "Use these walks")
    expect(page.get_by_test_id("stMain")).to_contain_text("Walks are estimates")
