import re

from playwright.sync_api import expect

from tests.browser.driving import (
    choose_aim,
    choose_language,
    click_on_the_move,
    expect_centres,
    go_to,
    lead,
    open_tab,
    settle,
    shows,
    type_into,
)

KOUL_CENTRES = {"need": 9, "balanced": 11, "sized": 4}
KOUL_PLANS = {
    "English": {
        "need": "For 493,860 of your 500,000, 9 centres meet 95.7% of the need.",
        "balanced": "For 498,660 of your 500,000, 11 centres meet 95.2% of the need.",
        "sized": "For 500,000 of your 500,000, 4 centres meet 96.9% of the need.",
    },
    "Français": {
        "need": "Pour 493 860 sur vos 500 000, 9 centres couvrent 95,7 % du besoin.",
        "balanced": "Pour 498 660 sur vos 500 000, 11 centres couvrent 95,2 % du besoin.",
        "sized": "Pour 500 000 sur vos 500 000, 4 centres couvrent 96,9 % du besoin.",
    },
}


def test_the_kinder_plan_is_one_click_away_and_the_aim_stays(page):
    page.goto("/?area=thienaba&budget=400000")
    expect_centres(page, 5)
    expect(page.locator(".rp-advice")).to_contain_text("13 centres spare 193 people a walk")
    page.get_by_role("button", name="Show it").click()
    expect_centres(page, 13)
    expect(page.locator(".rp-figures").first).to_contain_text("1.5 km")
    expect(page).to_have_url(re.compile("aim=balanced"))
    type_into(page, "Budget", 130_000)
    expect(lead(page)).to_contain_text(re.compile("of your 130,000, 7 centres.*walks and shares"))
    expect(page.locator("body")).not_to_contain_text("ardship")


def test_every_aim_fits_one_screen(page):
    page.goto("/?area=koul")
    expect_centres(page, 9)
    for language, plans in KOUL_PLANS.items():
        choose_language(page, language)
        for index, (aim, plan) in enumerate(plans.items()):
            settle(page)
            page.locator(".st-key-aim button").nth(index).click()
            expect(lead(page)).to_contain_text(plan)
            expect_centres(page, KOUL_CENTRES[aim])
            if aim != "need":  # the address leaves defaults out
                expect(page).to_have_url(re.compile(f"aim={aim}"))
            settle(page)
            step = page.locator('[class*="st-key-step-"] button').first
            for part in page.locator("iframe"), step:
                expect(part).to_be_in_viewport(ratio=1)


def test_a_sized_plan_from_a_click_to_a_pin_that_keeps_its_stocks(page):
    page.goto("/")
    choose_aim(page, "Sized")
    shows(page, "No fewer centres bring the villages within 10 km")
    expect(page.get_by_text("Zoom to the knee")).to_have_count(0)
    settle(page)
    # The curve starts at the 4 centres that keep walks within 10 km.
    click_on_the_move(page, page.locator(".st-key-walks .scatterlayer .point").nth(9 - 4))
    expect(lead(page)).to_contain_text("For 500,000 of your 500,000, 9 centres meet 96.9%")
    open_tab(page, "Keep and export")
    page.get_by_role("button", name="Pin this plan").click()
    shows(page, "is pinned as")

    type_into(page, "Budget", 250_000)
    expect(lead(page)).to_contain_text("48.4%")
    choose_aim(page, "Most need met")
    expect(lead(page)).to_contain_text("with these centre sizes")
    go_to(page, "Compare")
    open_tab(page, "Pinned plans")
    expect(page.locator("tr", has_text="Need met")).to_contain_text("96.9%")
    page.get_by_role("button", name="Show on Explore").click()
    expect(lead(page)).to_contain_text("For 500,000, the 9 centres that you picked meet 96.9%")
    expect(page).to_have_url(re.compile("stocks="))
    page.goto(page.url)
    expect(lead(page)).to_contain_text("For 500,000, the 9 centres that you picked meet 96.9%")
