"""The map's legend as HTML, for the interactive map and the briefing alike."""

from html import escape

INK = "#17242b"
TRIP = "#44555f"
HOME = "#a50026"
CLOSED = "#7b8990"
ROAD = "#c2b08e"
WATER = "#79b4d8"
CLOSURE = "#8e0f7a"

_FRAME = '<rect x="2" y="2" width="12" height="12" fill="none" stroke="{}" stroke-width="{}"/>'
_DISC = f'<circle cx="8" cy="8" r="5.5" fill="COLOUR" stroke="{INK}" stroke-width=".7"/>'
SYMBOLS = {
    "centre": _FRAME.format(INK, 2.5),
    "speck": f'<rect x="5" y="5" width="6" height="6" fill="{INK}"/>',
    "trail": f'<path d="M1 11L6 6L10 9L15 4" fill="none" stroke="{TRIP}" stroke-width="3"/>',
    "hairline": f'<path d="M0 8H16" stroke="{TRIP}"/>',
    "site": _FRAME.format(CLOSED, 1),
    "must": _FRAME.format(INK, 2.5) + f'<path d="M2 8L8 2L14 8z" fill="{INK}"/>',
    "excluded": _FRAME.format(CLOSED, 1) + f'<path d="M2 2L14 14M2 14L14 2" stroke="{INK}"/>',
    "village": _DISC,
    "wedge": _DISC + '<path d="M8 8V2.5A5.5 5.5 0 0 1 13.5 8z" fill="#fff" opacity=".8"/>',
    "trip": f'<path d="M0 7H9V4L16 8L9 12V9H0z" fill="{TRIP}"/>',
    "closure": (
        f'<circle cx="8" cy="8" r="7" fill="{CLOSURE}"/>'
        '<path d="M5 5L11 11M5 11L11 5" stroke="#fff" stroke-width="1.8"/>'
    ),
    "closed area": (
        f'<rect x="1" y="3" width="14" height="10" fill="{CLOSURE}" fill-opacity=".2" '
        f'stroke="{CLOSURE}"/>'
    ),
    "reopened": f'<circle cx="8" cy="8" r="5" fill="#fff" stroke="{CLOSURE}" stroke-width="2"/>',
    "home": (
        f'<circle cx="8" cy="8" r="6.5" fill="none" stroke="{HOME}" stroke-width="2" '
        'stroke-dasharray="3 2"/>'
    ),
}


def legend_html(entries: list[tuple[str, str, str]]) -> str:
    """Return the entries as lines of symbols; a heading starts a new line."""
    parts = []
    for symbol, colour, text in entries:
        if symbol == "heading":
            parts.append(f"</div><div><b>{escape(text)}</b>")
        elif symbol == "note":
            parts.append(f"<i>{escape(text)}</i>")
        else:
            drawing = SYMBOLS[symbol].replace("COLOUR", colour)
            parts.append(f'<span><svg width="16" height="16">{drawing}</svg>{escape(text)}</span>')
    return f"<div>{''.join(parts)}</div>"
