import re

import pytest
from playwright.sync_api import expect

from tests.browser.driving import (
    choose,
    choose_aim,
    click_on_the_move,
    expect_centres,
    go_to,
    lead,
    open_tab,
    settle,
    shows,
    type_into,
)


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


@pytest.mark.parametrize("language", ["en", "fr"])
def test_every_aim_fits_one_screen(page, language):
    page.goto(f"/?area=koul&lang={language}")
    expect_centres(page, 9)
    for index, aim in enumerate(["need", "balanced", "sized"]):
        if index:
            page.locator(".st-key-aim button").nth(index).click()
            expect(page).to_have_url(re.compile(f"aim={aim}"))
        expect(lead(page)).to_contain_text(["95", "11 centres", "96"][index])
        settle(page)
        for part in page.locator("iframe"), page.locator('[class*="st-key-step-"] button').first:
            expect(part).to_be_in_viewport(ratio=1)


def test_a_sized_plan_from_a_click_to_a_pin_that_keeps_its_stocks(page):
    page.goto("/")
    choose_aim(page, "Sized")
    shows(page, "No fewer centres bring the villages within 10 km")
    expect(page.get_by_text("Zoom to the knee")).to_have_count(0)
    settle(page)
    click_on_the_move(page, page.locator(".st-key-walks .scatterlayer .point").nth(8))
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


def test_a_walk_that_no_plan_allows_names_the_villages_and_own_sites_get_their_stock(page):
    page.goto("/?area=koul&aim=sized")
    expect(lead(page)).to_contain_text("96.9%")
    type_into(page, "Farthest from a centre (km)", 5)
    expect(page.locator(".rp-warning")).to_contain_text(re.compile(r"6\.\d+ km"))
    type_into(page, "Farthest from a centre (km)", "")
    open_tab(page, "Your own plan")
    choose(page, "Centres of your plan", "Koul")
    expect(lead(page)).to_contain_text("the 1 centre that you picked")
    shows(page, "Sized plan, with as many centres")


def test_compare_and_the_stress_test_take_the_sized_plan(page):
    page.goto("/compare?area=koul&aim=sized&max_centres=9")
    expect(lead(page)).to_contain_text("802 units uncovered if people weigh the crowd, and 960")
    go_to(page, "Sensitivity")
    expect(lead(page)).to_contain_text("Aim: Sized")
    open_tab(page, "Stress the plan")
    shows(page, "against 802 as planned")
