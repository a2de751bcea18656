"""Where the manual shows its pictures, and whether it quotes them rightly.

Each picture holds the text that it shows, so this needs no browser. A figure or a "quotation" in
a picture's alt text must be in that picture. In the walk-through, the same goes for a whole step
and its pictures, and a **name** in bold must be in one of the page's pictures.
"""

import re
from collections.abc import Iterator
from pathlib import Path

from PIL import Image

ROOT = Path(__file__).parents[2]
PICTURES = ROOT / "docs" / "pictures"
WALK_THROUGH = ROOT / "docs" / "walk-through.md"
PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")])
SHOWN_TEXT_KEY = "Description"

_PICTURE = re.compile(r"!\[[^\]]*\]\(([^)]+)\)")
_FIGURE = re.compile(r"(?<![\w.,])\d+(?:[.,]\d+)*%?")
_NAME = re.compile(r"\*\*([^*]+)\*\*")
_QUOTATION = re.compile(r'"([^"]+)"')


def pictures_in(passage: str, page: Path) -> list[Path]:
    return [(page.parent / link).resolve() for link in _PICTURE.findall(passage)]


def shown_text(picture: Path) -> str:
    with Image.open(picture) as image:
        return str(image.info[SHOWN_TEXT_KEY])


def not_shown(passage: str, shown: str) -> list[str]:
    """Return the passage's figures and quotations that are not in the text shown."""
    words = " ".join(re.sub(r"\]\([^)]*\)", "", passage).split())  # without links' addresses
    figures = set(_FIGURE.findall(shown))
    return [
        *(figure for figure in _FIGURE.findall(words) if figure not in figures),
        *(quotation for quotation in _QUOTATION.findall(words) if quotation not in shown),
    ]


def _passages(page: Path) -> Iterator[str]:
    text = page.read_text(encoding="utf-8")
    yield from (match[0] for match in _PICTURE.finditer(text))
    if page == WALK_THROUGH:
        yield from re.split(r"^#.*", text, flags=re.MULTILINE)


def misquotes() -> list[str]:
    faults = []
    for page in PAGES:
        for passage in _passages(page):
            pictures = pictures_in(passage, page)
            names = " or ".join(picture.name for picture in pictures) or "any picture of its step"
            for missing in not_shown(passage, " ".join(map(shown_text, pictures))):
                faults.append(f"{page.name}: “{missing}” is not in {names}")
    story = " ".join(WALK_THROUGH.read_text(encoding="utf-8").split())
    shown = " ".join(map(shown_text, pictures_in(story, WALK_THROUGH)))
    for name in _NAME.findall(story):
        if name not in shown:
            faults.append(f"{WALK_THROUGH.name}: “{name}” is in none of its pictures")
    return list(dict.fromkeys(faults))
