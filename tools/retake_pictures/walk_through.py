"""The steps of docs/walk-through.md, done as its reader would do them."""

from playwright.sync_api import Locator, Page, expect

from tests.browser.driving import (
    expect_centres,
    go_to,
    lead,
    open_tab,
    press,
    settle,
    shows,
    the_map,
    type_into,
    upload,
)
from tools.made_up_district import MIDDLE_BRIDGE, ROADS_FILE, VILLAGES_FILE
from tools.retake_pictures.camera import Camera


def whole_story(page: Page, camera: Camera) -> None:
    drop_the_list(page, camera)
    drop_the_roads(page, camera)
    say_what_there_is(page, camera)
    read_the_plan(page, camera)
    close_a_bridge(page, camera)
    print_it(page, camera)


def _button(page: Page, name: str) -> Locator:
    return page.get_by_role("button", name=name).first


def _map(page: Page) -> Locator:
    return page.locator("iframe").first


def _what_was_read(page: Page) -> Locator:
    column = page.locator(".st-key-pair-preview").get_by_test_id("stColumn").first
    return column.get_by_test_id("stLayoutWrapper").first


def _scroll_to(part: Locator) -> None:
    part.evaluate("part => part.scrollIntoView({block: 'center'})")


def drop_the_list(page: Page, camera: Camera) -> None:
    page.goto("/data")
    expect(lead(page)).to_contain_text("Koul")
    menu = page.get_by_role("link", name="Explore", exact=True)
    box = page.locator("[class*=st-key-upload-villages-]")
    camera.take("drop-the-list.png", menu, box, _button(page, "Get an empty template"))
    upload(page, VILLAGES_FILE)
    expect(lead(page)).to_contain_text("Fable Valley")
    expect(the_map(page).get_by_text("Whistle").first).to_be_visible()
    # The crop would cut through this fold.
    page.add_style_tag(content=".st-key-fold-need { visibility: hidden }")
    camera.take("check-the-list.png", _what_was_read(page), _map(page))
    press(page, "Use these villages")
    shows(page, "of the need")


def drop_the_roads(page: Page, camera: Camera) -> None:
    go_to(page, "Data")
    expect(lead(page)).to_contain_text("48 villages")
    upload(page, ROADS_FILE)
    expect(_button(page, "Use these walks")).to_be_enabled()
    expect(the_map(page).locator(".leaflet-background-pane canvas")).to_have_count(1)
    camera.take("check-the-roads.png", _what_was_read(page), _map(page))
    press(page, "Use these walks")
    shows(page, "of the need")


def say_what_there_is(page: Page, camera: Camera) -> None:
    for label, typed in ("Days of ration", 14), ("Stock on hand (t)", "60 t"), ("Most centres", 6):
        settle(page)
        before = lead(page).inner_text()
        type_into(page, label, typed)
        expect(lead(page)).not_to_have_text(before, use_inner_text=True)
    expect_centres(page, 6)
    rows = page.get_by_test_id("stSidebar").locator("[class*=st-key-row-]")
    first, last = rows.filter(has_text="Days of ration"), rows.filter(has_text="Most centres")
    camera.take("tonnes-days-centres.png", first, last)
    camera.take("first-answer.png", page.locator(".st-key-answer"))
    press(page, "Plan for 7 days")
    expect(lead(page)).to_contain_text("100%")


def read_the_plan(page: Page, camera: Camera) -> None:
    shows(page, "ignore the register")
    camera.take("plan.png", lead(page), _map(page), _button(page, "Fewer"))


def close_a_bridge(page: Page, camera: Camera) -> None:
    leaflet = the_map(page).locator(".leaflet-container")
    bridge = leaflet.evaluate(
        "(_, [lng, lat]) => window.map.latLngToContainerPoint({lat, lng})", MIDDLE_BRIDGE.tolist()
    )
    leaflet.click(position={"x": bridge["x"], "y": bridge["y"]})
    dialog = page.get_by_role("dialog")
    expect(dialog).to_contain_text("This is a bridge")
    dialog.get_by_label("Name").fill("Middle Bridge")
    # The page would show at rounded corners.
    page.add_style_tag(content="[role=dialog], :has([role=dialog]) { border-radius: 0 !important }")
    camera.take("close-a-bridge.png", dialog, margin=0)
    press(page, "Close it")
    expect(the_map(page).locator("path.closure")).to_have_count(1)
    expect(page.locator(".st-key-answer")).to_contain_text("Saucer Green")
    expect(the_map(page).locator(".of-centre", has_text="Saucer Green")).to_be_attached()
    camera.take("bridge-closed.png", lead(page), _map(page), _button(page, "Fewer"))


def print_it(page: Page, camera: Camera) -> None:
    open_tab(page, "Keep and export")
    last_button = _button(page, "KML for phones")
    _scroll_to(last_button)
    camera.take("downloads.png", page.get_by_role("tablist"), last_button)
    with page.expect_download() as download:
        press(page, "Briefing to print")
    paper = page.context.new_page()
    paper.set_viewport_size({"width": 800, "height": 1400})
    paper.emulate_media(media="print")
    paper.set_content(download.value.path().read_text(encoding="utf-8"))
    heading = paper.get_by_role("heading", name="Loading list")
    for name, parts in {
        "briefing.png": [paper.locator("section").first],
        "loading-list.png": [heading, paper.locator(".wide").first],
        "centre-page.png": [paper.locator("section.centre", has_text="Centre at Teapot Market")],
    }.items():
        _scroll_to(parts[0])
        camera.take(name, *parts, margin=30)
