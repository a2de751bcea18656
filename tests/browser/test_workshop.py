import http.server
import re
import threading

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

import reliefplan
from benchmarks.app_server import running_app
from tests.browser.driving import (
    choose_language,
    expect_centres,
    go_to,
    lead,
    open_tab,
    point_at,
    settle,
    shows,
    the_map,
    type_into,
    unfold,
    upload,
)
from tests.examples import AWKWARD_FILE, AWKWARD_NAMES, awkward_names, bundled


def test_a_link_restores_everything_in_either_language(new_page):
    page = new_page()
    page.goto("/?area=mbayene")
    expect_centres(page, 3)
    type_into(page, "Budget", 60_000)
    expect(lead(page)).to_contain_text("of your 60,000")
    type_into(page, "Largest centre (units)", 1000)
    expect_centres(page, 5)
    unfold(page, "More settings")
    unfold(page, "For specialists")
    page.get_by_text("Go to the nearest centre").click()
    expect(page).to_have_url(re.compile("behaviour=nearest"))
    choose_language(page, "Français")
    expect(lead(page)).to_contain_text("sur vos 60 000")
    expect(page.locator("html")).to_have_attribute("lang", "fr")
    other = new_page()
    other.goto(page.url)
    expect(lead(other)).to_have_text(lead(page).text_content())
    expect(other.get_by_label("Plus grand centre (unités)", exact=True)).to_have_value(
        re.compile(r"^1\s000$")
    )
    go_to(other, "Comparer")
    expect(other).to_have_url(re.compile("/compare.*budget=60000.*lang=fr"))


@pytest.mark.parametrize(("width", "scheme"), [(390, "dark"), (820, "light")])
def test_a_phone_and_a_tablet_need_no_sideways_scrolling(new_page, width, scheme):
    page = new_page(viewport={"width": width, "height": 900}, color_scheme=scheme, locale="fr-SN")
    page.goto("/")
    expect(lead(page)).to_contain_text("9 centres couvrent 95,7 %")
    expect_centres(page, 9)
    assert page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth")
    assert page.locator("iframe").bounding_box()["width"] > 350


def test_the_keyboard_alone_steps_along_the_front(page):
    page.goto("/?area=mbayene")
    expect_centres(page, 3)
    for _press in range(60):
        page.keyboard.press("Tab")
        if page.evaluate("document.activeElement.innerText") == "Next":
            break
    page.keyboard.press("Enter")
    expect(lead(page)).to_contain_text("For 54,000")


def test_names_stay_text_in_the_map_the_chart_and_the_tables(page, tmp_path):
    reliefplan.export(
        awkward_names(currency="*<u>$a$:smile:", unit_cost=20), tmp_path / "names.json"
    )
    page.goto("/data")
    upload(page, tmp_path / "names.json")
    shows(page, AWKWARD_FILE.stem)
    go_to(page, "Explore")
    expect(lead(page)).to_contain_text("120,000 *<u>$a$:smile:")
    expect(page.get_by_test_id("stSidebar")).to_contain_text(
        re.compile(r"Budget \(\*<.?u>.?\$a\$:.?smile:")
    )
    expect_centres(page, 6)
    expect(the_map(page).locator(".place-name span")).to_have_text(AWKWARD_NAMES)
    the_map(page).locator("path.village").first.hover()
    expect(the_map(page).locator(".leaflet-tooltip b")).to_have_text("{{7*7}} ${1+1}")
    point_at(page, page.locator(".scatterlayer .point").last)
    for name in AWKWARD_NAMES:
        expect(page.locator(".hovertext")).to_contain_text(name)
        expect(page.locator(".rp-table").first).to_contain_text(name)
    open_tab(page, "Fairness")
    for name in AWKWARD_NAMES:
        expect(page.locator(".st-key-worst-served")).to_contain_text(name)


def test_tiles_come_with_their_credit_and_can_be_switched_off(new_page):
    asked = []

    class Tiles(http.server.BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            self.send_error(404)

    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), Tiles) as tiles:
        threading.Thread(target=tiles.serve_forever, daemon=True).start()
        address = f"http://127.0.0.1:{tiles.server_port}/{{z}}/{{x}}/{{y}}.png"
        with running_app(RELIEFPLAN_OFFLINE="0", RELIEFPLAN_TILES=address) as app:
            page = new_page(base_url=app.url)
            page.goto("/")
            credit = the_map(page).get_by_role("link", name="OpenStreetMap")
            expect(credit).to_be_visible()
            page.get_by_text("Background map").click()
            expect(credit).to_have_count(0)
            assert asked
        tiles.shutdown()


def test_the_french_briefing_downloads_and_prints_on_two_pages(page, tmp_path):
    page.goto("/?lang=fr&currency=FCFA&kg_per_unit=15")
    open_tab(page, "Garder et exporter")
    settle(page)
    with page.expect_download() as download:
        page.get_by_role("button", name="Note à imprimer").click()
    page.set_content(download.value.path().read_text(encoding="utf-8"))
    first, second = printed_pages(page, tmp_path)
    assert "493 860 FCFA" in first and "370,2 t" in first
    assert "Khandane" in second and "ClimatSen" in second


def test_a_briefing_with_sixty_centres_still_fits_two_pages(page, tmp_path):
    scenario = bundled("koul-all", kg_per_unit=15)
    sites = list(scenario.area.site_index)[:60]
    reliefplan.export(scenario, tmp_path / "plan.html", open=sites, language="fr")
    page.set_content((tmp_path / "plan.html").read_text(encoding="utf-8"))
    _first, second = printed_pages(page, tmp_path)
    assert all(site in second for site in sites)


def printed_pages(page, folder):
    page.pdf(path=folder / "plan.pdf", prefer_css_page_size=True)
    return [" ".join(each.extract_text().split()) for each in PdfReader(folder / "plan.pdf").pages]
