"""The pictures that stand alone, outside the walk-through."""

from playwright.sync_api import Locator, Page, expect

import reliefplan
from reliefplan.exports import scenario_bytes
from tests.browser.driving import expect_centres, go_to, lead, shows, upload
from tools.made_up_district import EXAMPLES
from tools.retake_pictures.camera import Camera


def explore(page: Page, camera: Camera) -> None:
    page.set_viewport_size({"width": 1366, "height": 768})
    page.goto("/?area=koul&budget=500000")
    expect_centres(page, 9)
    expect(page.get_by_role("button", name="Show it")).to_be_visible()
    camera.take("explore.png", page.get_by_test_id("stApp"), margin=0)


def compare(page: Page, camera: Camera) -> None:
    page.goto("/compare?area=koul&budget=500000")
    expect_centres(page, 9, index=0)
    expect_centres(page, 9, index=1)
    camera.take("compare.png", lead(page), page.locator(".st-key-pair-compared-0"))


def equilibrium(page: Page, camera: Camera) -> None:
    page.set_viewport_size({"width": 1200, "height": 900})
    page.goto("/method")
    shows(page, "Every option that people take")
    title = page.get_by_role("heading", name="one village, two centres")
    camera.take("equilibrium.png", title, page.get_by_text("Every option that people take"))


def _nine_villages() -> reliefplan.Scenario:
    """The example with which docs/paths.md begins."""
    villages = reliefplan.load(EXAMPLES / "made-up-villages.csv")
    return villages.with_settings(budget=100_000, unit_cost=20)


def _map_of(page: Page, scenario: reliefplan.Scenario) -> Locator:
    page.goto("/data")
    expect(lead(page)).to_contain_text("Koul")
    content = scenario_bytes(scenario)
    upload(page, {"name": "example.json", "mimeType": "application/json", "buffer": content})
    expect(lead(page)).to_contain_text(scenario.area.name)
    go_to(page, "Explore")
    expect_centres(page, len(reliefplan.plan_for_budget(scenario).open))
    return page.locator("iframe").first


def straight_walks(page: Page, camera: Camera) -> None:
    camera.take("straight-walks.png", _map_of(page, _nine_villages()), margin=0)


def routed_walks(page: Page, camera: Camera) -> None:
    routed = reliefplan.route(_nine_villages(), EXAMPLES / "made-up-paths.osm")
    camera.take("routed-walks.png", _map_of(page, routed), margin=0)
