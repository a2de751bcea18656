from playwright.sync_api import expect

from tests.browser.driving import (
    choose,
    expect_centres,
    go_to,
    lead,
    open_tab,
    settle,
    shows,
    the_map,
)


def test_compare_and_sensitivity_draw_their_maps_and_curves(page):
    page.goto("/compare?area=mbayene")
    expect(lead(page)).to_contain_text("leaves 154 units uncovered and the nearest-centre plan 544")
    for index, centres in enumerate([3, 3, 4, 4, 4, 4]):
        expect_centres(page, centres, index)
    for count, plan in enumerate(["Equilibrium plan", "Nearest-centre plan"]):
        button = page.get_by_role("button", name="Pin:").nth(count)
        expect(button).to_contain_text(plan)
        button.click()
        expect(button).to_be_disabled()
    open_tab(page, "Budget by budget")
    expect(page.locator(".st-key-curves .scatterlayer .trace")).to_have_count(3)
    open_tab(page, "Pinned plans")
    expect(page.locator("tr", has_text="Centres dropped")).to_contain_text(
        "Village 2 and Village 3"
    )
    expect_centres(page, 4, 1)
    go_to(page, "Sensitivity")
    expect(page.locator(".st-key-fronts .scatterlayer .trace")).to_have_count(3)


def test_the_guided_tour_leads_from_a_guess_to_the_comparison(page):
    page.goto("/guide?area=mbayene")
    onward = page.get_by_role("button", name="Next")
    expect(onward).to_be_disabled()
    the_map(page).locator("path.village").first.click()
    expect_centres(page, 1)
    choose(page, "Or choose from the list", "Koul · 54,600")
    page.keyboard.press("Escape")
    expect_centres(page, 2)
    for sentence in (
        "the 2 centres that you picked",
        "9 centres meet 95.7%",
        "leaves 544 units uncovered, where 154 was possible",
        "it leaves 7,022 units against 4,149",
        "the mean walk falls from 3.2 km to 1.9 km",
    ):
        settle(page)
        onward.click()
        shows(page, sentence)
    go_to(page, "Explore")
    expect(lead(page)).to_contain_text("of your 52,000")
