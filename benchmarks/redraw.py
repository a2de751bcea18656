"""How long a planner waits, in Chromium: for each page of Koul, and after moving the budget.

Run `python -m benchmarks.redraw`. The server starts with nothing compiled.
"""

import shutil
import statistics
import tempfile
import time

import psutil
from playwright.sync_api import Page, sync_playwright

from benchmarks.app_server import running_app

MOVES = 20
_TO_BEGIN_MS = 300
_IS_DONE = """() => document.querySelector('[data-test-script-state=notRunning]')
    && !document.querySelector('[class*=st-key-progress-]')"""
_DRAWN = "() => [...document.querySelectorAll('.centre')].map(c => c.getAttribute('d')).join()"


def centres_once_changed(page: Page, before: str) -> str:
    while (
        not (now := "".join(frame.evaluate(_DRAWN) for frame in page.frames[1:])) or now == before
    ):
        page.wait_for_timeout(10)
    return now


def median_move(page: Page, drawn: str) -> tuple[float, str]:
    seconds = []
    for move in range(MOVES):
        page.wait_for_timeout(700)
        page.get_by_label("Budget", exact=True).fill(str(200_000 + 15_000 * move))
        start = time.perf_counter()
        page.keyboard.press("Enter")
        drawn = centres_once_changed(page, drawn)
        seconds.append(time.perf_counter() - start)
    return statistics.median(seconds), drawn


def seconds_until_done(page: Page) -> float:
    """Wait until the page has run, and shows no work in progress."""
    start = time.perf_counter()
    page.wait_for_timeout(_TO_BEGIN_MS)
    page.wait_for_function(_IS_DONE, timeout=120_000)
    return time.perf_counter() - start


def slowest_tab(page: Page, name: str) -> float:
    page.get_by_role("link", name=name, exact=True).click()
    seconds = [seconds_until_done(page)]
    for index in range(1, page.get_by_role("tab").count()):
        page.get_by_role("tab").nth(index).click()
        seconds.append(seconds_until_done(page))
    return max(seconds)


def main() -> None:
    with (
        sync_playwright() as playwright,
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as nothing_compiled,
        running_app(NUMBA_CACHE_DIR=nothing_compiled) as app,
    ):
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1366, "height": 768}, locale="en-GB")
        start = time.perf_counter()
        page.goto(app.url)
        drawn = centres_once_changed(page, "")
        print(f"First view of Koul, with its map: {time.perf_counter() - start:.1f} s")
        for name in "Compare", "Sensitivity", "Method", "Data", "Guided tour":
            print(f"{name}, its slowest tab: {slowest_tab(page, name):.1f} s")
        page.get_by_role("link", name="Explore", exact=True).click()
        seconds_until_done(page)
        seconds, drawn = median_move(page, centres_once_changed(page, ""))
        print(f"Median redraw while the solvers compile: {seconds:.2f} s")
        while psutil.Process(app.pid).children():
            page.wait_for_timeout(200)
        print(f"The solvers were compiled after {time.perf_counter() - start:.0f} s")
        page.wait_for_timeout(5000)
        print(f"Median redraw afterwards: {median_move(page, drawn)[0]:.2f} s")


if __name__ == "__main__":
    main()
