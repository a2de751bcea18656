"""Retake every picture of the manual, and check that its text quotes what they show.

python -m tools.retake_pictures

It needs the tests' packages, and Chromium or Chrome. To add a picture, take it in `scenes.py` or
`walk_through.py`, and show it on a page of the manual.
"""

import subprocess
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import Browser, expect, sync_playwright

from benchmarks.app_server import running_app
from tests.browser.chromium import FLAGS, OUTSIDE, PATIENCE_MS, installed_chromium
from tools.retake_pictures import scenes, walk_through
from tools.retake_pictures.camera import SHARPNESS, Camera
from tools.retake_pictures.manual import PICTURES, misquotes

_SCENES = (
    scenes.explore,
    scenes.compare,
    scenes.equilibrium,
    scenes.straight_walks,
    scenes.routed_walks,
    walk_through.whole_story,
)


def take_all(browser: Browser, app_url: str) -> dict[str, bytes]:
    """Return each picture by its file's name. Each scene has a new visitor."""
    pictures: dict[str, bytes] = {}
    for scene in _SCENES:
        with browser.new_context(
            base_url=app_url,
            viewport={"width": 1366, "height": 1100},
            device_scale_factor=SHARPNESS,
            locale="en-GB",
            reduced_motion="reduce",
        ) as context:
            context.set_default_timeout(PATIENCE_MS)
            context.route(OUTSIDE, lambda route: route.abort())
            page = context.new_page()
            try:
                scene(page, Camera(pictures))
            except Exception:
                last_seen = Path(tempfile.gettempdir(), "reliefplan-failed-picture.png")
                page.screenshot(path=last_seen)
                print(f"No picture was changed. See where the app stood: {last_seen}")
                raise
    return pictures


def main() -> None:
    # Compile the solvers first, so that no page has to wait for that.
    subprocess.run([sys.executable, "-m", "reliefplan.planning.warm_up"], check=True)
    expect.set_options(timeout=PATIENCE_MS)
    with sync_playwright() as playwright:
        if (chromium := installed_chromium(playwright)) is None:
            sys.exit("Install Chromium or Chrome, or run `playwright install chromium`.")
        # Plain grey edges on letters: coloured ones would crowd the palette.
        flags = [*FLAGS, "--disable-lcd-text", "--font-render-hinting=none"]
        with (
            running_app() as app,
            playwright.chromium.launch(executable_path=chromium, args=flags) as browser,
        ):
            pictures = take_all(browser, app.url)
    for old in PICTURES.glob("*.png"):
        old.unlink()
    for name, content in pictures.items():
        (PICTURES / name).write_bytes(content)
    print(f"{len(pictures)} pictures, {sum(map(len, pictures.values())) // 1000} kB in all.")
    if faults := misquotes():
        sys.exit("\n".join(["The manual no longer says what its pictures show:", *faults]))


if __name__ == "__main__":
    main()
