import re

from playwright.sync_api import expect

from tests.browser.driving import (
    arrows,
    click_on_the_move,
    expect_centres,
    lead,
    middle_of,
    settle,
    shows,
    the_map,
    type_into,
    unfold,
)


def test_it_opens_on_koul_and_the_map_keeps_its_zoom_when_the_plan_changes(page):
    page.goto("/")
    expect(lead(page)).to_have_text(
        "For 493,860 of your 500,000, 9 centres meet 95.7% of the need. "
        "Proven: most need met No plan with these centre sizes meets more need."
    )
    expect_centres(page, 9)
    expect(the_map(page).locator("path.village")).to_have_count(83)
    for part in page.locator("iframe"), page.get_by_role("button", name="Next").first:
        expect(part).to_be_in_viewport(ratio=1)
    expect(page.get_by_text("Deploy")).to_have_count(0)
    boxes = [each.bounding_box() for each in the_map(page).locator(".place-name span").all()]
    assert len(boxes) >= 8
    for index, a in enumerate(boxes):
        for b in boxes[:index]:
            assert any(
                a[start] + a[size] <= b[start] + 1 or b[start] + b[size] <= a[start] + 1
                for start, size in (("x", "width"), ("y", "height"))
            )

    scale = the_map(page).locator(".leaflet-control-scale-line")
    before = scale.inner_text()
    the_map(page).get_by_role("button", name="Zoom in").click()
    expect(scale).not_to_have_text(before)
    zoomed = scale.inner_text()
    type_into(page, "Budget", 100)
    shows(page, "the cheapest centre costs 31,020")
    expect_centres(page, 0)
    page.get_by_role("button", name="Next").first.click()
    expect_centres(page, 1)
    expect(scale).to_have_text(zoomed)


def test_budget_front_and_capacity_limit_each_change_the_numbers_and_the_flows(page):
    page.goto("/?area=mbayene")
    expect_centres(page, 3)
    expect(the_map(page).get_by_text("Schematic")).to_be_visible()
    drawn = [arrows(page)]

    def expect_plan(sentence, centres):
        expect(lead(page)).to_contain_text(sentence)
        expect_centres(page, centres)
        settle(page)
        assert arrows(page) not in drawn
        drawn.append(arrows(page))

    page.get_by_role("slider").press("End")
    expect_plan("100% of the need", 5)
    click_on_the_move(page, page.locator(".scatterlayer .point").first)
    expect_plan("For 6,480 of your 6,480, 1 centre meets 13.6%", 1)
    type_into(page, "Budget", 60_000)
    expect(lead(page)).to_contain_text("of your 60,000")
    type_into(page, "Largest centre (units)", 1000)
    expect_plan("5 centres meet 84.5%", 5)
    shows(page, "370 units uncovered")


def test_refused_values_give_way_to_the_last_good_ones_and_a_site_is_excluded_from_the_map(page):
    page.goto("/?area=mbayene")
    expect_centres(page, 3)
    unfold(page, "More settings")
    type_into(page, "Need per person (units)", -3)
    expect(page.get_by_role("alert")).to_contain_text("“Need per person” must be")
    expect(page.get_by_label("Need per person (units)", exact=True)).to_have_value("1")
    expect_centres(page, 3)

    budget = page.get_by_label("Budget", exact=True)
    expect(budget).to_have_value("52,000")
    type_into(page, "Budget", 61000)
    expect(budget).to_have_value("61,000")
    type_into(page, "Budget", "61,00")
    expect(page.get_by_role("alert")).to_contain_text("“61,00” is not a clear amount")
    expect(budget).to_have_value("61,000")
    type_into(page, "Budget", "52,000")
    expect(lead(page)).to_contain_text("of your 52,000")
    expect_centres(page, 3)

    settle(page)
    page.set_viewport_size({"width": 1366, "height": 560})
    frame = page.locator("iframe").first
    before = frame.bounding_box()
    page.mouse.click(before["x"] + 15, before["y"] + 150, delay=300)
    assert frame.bounding_box()["y"] == before["y"]  # or a click lands beside what it was meant for
    the_map(page).locator("path.village").first.click()  # the largest, village 8
    expect(page.get_by_role("dialog")).to_contain_text("Village 8")
    page.get_by_role("dialog").get_by_role("button", name="Exclude").click()
    expect(the_map(page).locator("path.excluded")).to_have_count(1)
    expect(lead(page)).to_contain_text("and your limits")
    expect(page).to_have_url(re.compile("exclude=8"))
    expect(page.locator(".rp-table").first).not_to_contain_text("Village 8")


def test_one_tap_picks_a_point_of_the_front_and_so_does_the_next(new_page):
    page = new_page(has_touch=True)
    page.goto("/?area=mbayene")
    for _again in range(2):
        expect_centres(page, 3)
        settle(page)
        page.touchscreen.tap(*middle_of(page.locator(".scatterlayer .point").first))
        expect(lead(page)).to_contain_text("For 6,480 of your 6,480")
        type_into(page, "Budget", "52,000")


def test_the_slider_keeps_the_budget_when_a_solve_changes_its_range(page):
    page.goto("/?area=thienaba&budget=400000&reach_km=17")
    slider = page.get_by_role("slider", name="Slide the budget")
    shows(page, "and is proven")
    settle(page)
    type_into(page, "Largest centre (units)", 9000)
    expect(lead(page)).to_contain_text("and your limits meets more need")
    settle(page)
    expect(slider).to_have_value("400000")
