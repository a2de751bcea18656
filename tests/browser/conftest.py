import os
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

from benchmarks.app_server import running_app
from tests.browser.chromium import FLAGS, OUTSIDE, PATIENCE_MS, installed_chromium


def pytest_collection_modifyitems(items):
    for item in items:
        if Path(__file__).parent in item.path.parents:
            item.add_marker(pytest.mark.browser)


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        found = installed_chromium(playwright)
        if found is None:
            if os.environ.get("CI"):
                pytest.fail("Chromium is missing, and CI must run the browser tests")
            pytest.skip("Browser tests were skipped: Chromium is not installed")
        expect.set_options(timeout=PATIENCE_MS)
        chromium = playwright.chromium.launch(executable_path=found, args=FLAGS)
        yield chromium
        chromium.close()


@pytest.fixture(scope="session")
def app_url(browser):
    with running_app() as app:
        yield app.url


@pytest.fixture
def new_page(browser, request):
    """Make a page for a new visitor. The test fails if it asks for anything off this machine."""
    contexts, faults = [], []

    def refuse(route):
        faults.append(f"outside request to {route.request.url}")
        route.abort()

    def make(**options):
        options = {"viewport": {"width": 1366, "height": 768}, "locale": "en-GB", **options}
        options["reduced_motion"] = "reduce"
        if "base_url" not in options:  # a test with a server of its own starts no other
            options["base_url"] = request.getfixturevalue("app_url")
        context = browser.new_context(**options)
        context.set_default_timeout(PATIENCE_MS)
        context.route(OUTSIDE, refuse)
        contexts.append(context)
        page = context.new_page()
        page.on("pageerror", lambda error: faults.append(f"script error: {error}"))
        return page

    yield make
    for context in contexts:
        context.close()
    assert not faults


@pytest.fixture
def page(new_page):
    return new_page()
