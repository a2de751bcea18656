"""Finding and setting up the browser, for the tests and for the manual's pictures."""

import re
import shutil

PATIENCE_MS = 100_000  # a first solve may have to wait for the compiler
OUTSIDE = re.compile(r"^(?!https?://(localhost|127\.0\.0\.1):\d+/)")
BROWSERS = (
    "chromium-headless-shell",  # the quickest
    "chromium",
    "chromium-browser",
    "google-chrome",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
)
# A page lives for seconds, too short for compiling its scripts ahead or optimising them to pay.
FLAGS = ["--disable-gpu", "--js-flags=--max-lazy --no-opt --no-maglev --min-semi-space-size=64"]


def installed_chromium(playwright):
    """Return the path of Chromium or Chrome, or None."""
    candidates = *BROWSERS, playwright.chromium.executable_path
    return next(filter(None, map(shutil.which, candidates)), None)
