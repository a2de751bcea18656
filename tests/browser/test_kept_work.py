"""Work outlives a reload, a dropped connection and a killed server, in its own browser alone."""

import re
import sqlite3
import time
import urllib.request
from contextlib import closing

import psutil
from playwright.sync_api import expect

from benchmarks.app_server import running_app
from reliefplan.ui.keeping import cookie
from tests.browser.driving import lead, settle, shows, type_into, upload
from tests.readers.files import CLEAN


def drop_list(page):
    upload(page, {"name": "camps.csv", "mimeType": "text/plain", "buffer": CLEAN.encode()})


def press(page, name):
    settle(page)
    page.get_by_role("button", name=name, exact=True).click()


def set_budget(page, budget):
    settle(page)
    type_into(page, "Budget", budget)
    expect_budget(page, budget)


def expect_budget(page, budget):
    expect(lead(page)).to_contain_text(f"of your {budget:,}")


def expect_area(page, name):
    expect(page.get_by_role("combobox", name="Area")).to_have_value(name)


def with_own_area(page):
    page.goto("/data")
    expect(lead(page)).to_contain_text("Koul")
    drop_list(page)
    expect(lead(page)).to_contain_text("camps")
    page.reload()  # the list is kept before it is used
    expect(lead(page)).to_contain_text("camps")
    press(page, "Use these villages")
    shows(page, "of the need")
    type_into(page, "Budget", 77_000)
    shows(page, "Give the price")
    type_into(page, "Cost of a tonne", 1000)
    expect_budget(page, 77_000)
    expect(page).to_have_url(re.compile("area=own-"))
    return page


def tab_beside(page):
    tab = page.context.new_page()
    tab.goto("/")
    expect_budget(tab, 77_000)
    return tab


def test_a_reload_two_tabs_and_two_browsers(new_page):
    page = with_own_area(new_page())
    page.reload()
    expect_budget(page, 77_000)
    (key,) = [each for each in page.context.cookies() if each["name"] == cookie.NAME]
    assert key["httpOnly"] and key["sameSite"] == "Lax" and key["expires"] > time.time() + 1e7

    stranger = new_page()
    stranger.goto(page.url)
    shows(stranger, "The area at this address is not here")
    expect_area(stranger, "Koul")
    expect(stranger.locator("body")).not_to_contain_text("camps")
    stranger.close()

    second = tab_beside(page)
    set_budget(second, 88_000)
    type_into(page, "Cost of opening a centre", 900)
    shows(page, "now includes changes made in another tab")
    expect_budget(page, 88_000)
    set_budget(page, 99_000)
    press(page, "Undo")
    expect_budget(page, 88_000)

    press(page, "Manage")
    page.get_by_label("Name of this area").fill("*North* <b>")
    press(page, "Rename")
    expect_area(page, "Yours: *North* <b>")
    press(page, "Manage")
    page.get_by_role("button", name="Forget this area").click()
    page.get_by_role("button", name="Delete for good").locator("visible=true").click()
    expect_area(page, "Koul")
    second.reload()
    shows(second, "The area at this address is not here")


def test_a_dropped_connection_and_a_server_killed_while_saving(new_page, tmp_path):
    settings = {"RELIEFPLAN_DATA": str(tmp_path), "STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL": "0"}
    store, links = tmp_path / "kept-work" / "work.sqlite3", []
    journal = store.with_name("work.sqlite3-journal")

    with running_app(**settings) as app:
        page = new_page(base_url=app.url)
        page.route_web_socket(
            "**/stream", lambda link: links.append((link, link.connect_to_server()))
        )
        address = with_own_area(page).url
        with tab_beside(page) as second:
            set_budget(second, 66_000)
        for end in reversed(links[-1]):
            end.close()
        expect_budget(page, 66_000)  # it has come back by itself, with the work as it was kept
        set_budget(page, 88_000)
        expect_area(page, "Yours: camps")

        settle(page)
        with closing(sqlite3.connect(store, isolation_level=None)) as reader:
            reader.execute("BEGIN")
            reader.execute("SELECT * FROM store")  # holds the next save just short of its commit
            type_into(page, "Budget", 99_000)
            deadline = time.monotonic() + 100
            while not journal.exists() and time.monotonic() < deadline:
                page.wait_for_timeout(20)
            psutil.Process(app.pid).kill()
        assert journal.exists()
        kept_cookies = page.context.storage_state()
        page.close()

    with running_app(app.port, **settings) as app:
        page = new_page(base_url=app.url, storage_state=kept_cookies)
        page.goto(address)
        expect_budget(page, 88_000)
        expect_area(page, "Yours: camps")
        expect(page.get_by_test_id("stMain")).not_to_contain_text("damaged")


def test_visitors_behind_one_proxy_get_keys_of_their_own(app_url):
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))

    def cookie_for(**headers):
        request = urllib.request.Request(app_url, headers={"X-Forwarded-Proto": "https", **headers})
        with direct.open(request) as answer:
            assert "private" in answer.headers["Cache-Control"]
            return next(c for c in answer.headers.get_all("Set-Cookie") if cookie.NAME in c)

    first, second = cookie_for(), cookie_for(Cookie=f"{cookie.NAME}=short")
    assert first != second and "short" not in second and first.endswith("; Secure")
    assert cookie_for(Cookie=first.partition(";")[0]) == first
