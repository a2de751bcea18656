"""How long a planner waits, in Chromium: for the first view, and after moving the budget.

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
        seconds, drawn = median_move(page, drawn)
        print(f"Median redraw while the solvers compile: {seconds:.2f} s")
        while psutil.Process(app.pid).children():
            page.wait_for_timeout(200)
        print(f"The solvers were compiled after {time.perf_counter() - start:.0f} s")
        page.wait_for_timeout(5000)
        print(f"Median redraw afterwards: {median_move(page, drawn)[0]:.2f} s")


if __name__ == "__main__":
    main()
