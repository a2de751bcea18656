"""Cropping a page to some of its parts, as a small PNG that also holds the text that it shows."""

from dataclasses import dataclass
from io import BytesIO
from pathlib import Path

import numpy as np
from PIL import Image, ImageOps
from PIL.PngImagePlugin import PngInfo
from playwright.sync_api import FloatRect, Locator, Page, expect
from scipy.spatial import KDTree

from tests.browser.driving import settle
from tools.retake_pictures.manual import SHOWN_TEXT_KEY

SHARPNESS = 1.5
"""A picture's pixels for each of the page's."""

_VISIBLE_TEXT = Path(__file__).with_name("visible_text.js").read_text(encoding="utf-8")
_GROUND = """part => getComputedStyle(
    part.closest("[data-testid=stSidebar], [data-testid=stApp], html")
).backgroundColor"""
_MOST_TRIES = 30
_FRAME = "#c5ced3"
_EXACT_COLOURS = 32
_OTHER_COLOURS = 128


@dataclass
class Camera:
    pictures: dict[str, bytes]

    def take(self, name: str, *parts: Locator, margin: int = 10) -> None:
        """Take the smallest box round these parts of a page, once it has stopped changing."""
        page, earlier = parts[0].page, None
        for _ in range(_MOST_TRIES):
            _wait_until_drawn(page)
            box = _box_round(parts)
            seen = (
                page.screenshot(clip=box, animations="disabled"),
                page.evaluate(_VISIBLE_TEXT, box),
            )
            if seen == earlier:
                self.pictures[name] = _small_png(*seen, margin, parts[0].evaluate(_GROUND))
                print(f"Took {name}", flush=True)
                return
            earlier = seen
        raise RuntimeError(f"The page for {name} keeps changing.")


def _wait_until_drawn(page: Page) -> None:
    if not page.get_by_test_id("stApp").count():  # a printed page
        return
    page.mouse.move(page.evaluate("innerWidth") - 1, 0)  # where nothing reacts to it
    page.evaluate("document.activeElement.blur()")
    settle(page)
    expect(page.locator("[class*=st-key-progress-], [data-testid=stSkeleton]")).to_have_count(0)
    for chart in page.locator(".stPlotlyChart").all():
        expect(chart.locator(".trace").first).to_be_attached()
    for frame in page.locator("iframe:visible").all():
        expect(frame.content_frame.locator("path.village").first).to_be_attached()
    page.evaluate("document.fonts.ready")


def _box_round(parts: tuple[Locator, ...]) -> FloatRect:
    """Raises if the window cuts a part off."""
    rects = [part.evaluate("part => part.getBoundingClientRect().toJSON()") for part in parts]
    left, top = (round(min(rect[side] for rect in rects)) for side in ("left", "top"))
    right, bottom = (round(max(rect[side] for rect in rects)) for side in ("right", "bottom"))
    width, height = parts[0].page.evaluate("[innerWidth, innerHeight]")
    if min(left, top) < 0 or right > width or bottom > height:
        raise RuntimeError(f"These do not fit in the window: {parts}")
    return {"x": left, "y": top, "width": right - left, "height": bottom - top}


def _small_png(screenshot: bytes, text: str, margin: int, ground: str) -> bytes:
    image = Image.open(BytesIO(screenshot)).convert("RGB")
    framed = ImageOps.expand(ImageOps.expand(image, round(margin * SHARPNESS), ground), 2, _FRAME)
    notes, file = PngInfo(), BytesIO()
    notes.add_itxt(SHOWN_TEXT_KEY, " ".join(text.split()), zip=True)
    _with_palette(framed).save(file, "PNG", optimize=True, pnginfo=notes)
    return file.getvalue()


def _with_palette(image: Image.Image) -> Image.Image:
    """Keep the commonest colours exactly, since Pillow alone would merge the pale backgrounds."""
    packed = np.asarray(image.convert("RGBX")).view(np.uint32).ravel()
    distinct, of_pixel, counts = np.unique(packed, return_inverse=True, return_counts=True)
    colours = distinct.view(np.uint8).reshape(-1, 4)[:, :3]
    spread = image.quantize(_OTHER_COLOURS, Image.Quantize.MAXCOVERAGE).getpalette() or []
    palette = np.vstack(
        [colours[np.argsort(-counts)[:_EXACT_COLOURS]], np.reshape(spread, (-1, 3))]
    )
    nearest = KDTree(palette).query(colours)[1].astype(np.uint8)
    small = Image.frombytes("P", image.size, nearest[of_pixel].tobytes())
    small.putpalette(palette.ravel().tolist())
    return small
