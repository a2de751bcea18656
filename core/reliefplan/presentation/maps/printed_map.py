"""A plan's map as plain SVG, which prints and needs no script."""

import math
from collections.abc import Iterable, Iterator
from html import escape
from typing import NamedTuple

import numpy as np

from reliefplan.language import _, number
from reliefplan.model.routes import Routes
from reliefplan.presentation.maps import legend
from reliefplan.presentation.maps.base_map import background
from reliefplan.presentation.maps.map_content import MapContent, SiteMark, TripMark, VillageMark
from reliefplan.presentation.maps.place_positions import PlacePositions
from reliefplan.walks.straight_lines import EARTH_RADIUS_KM

WIDTH, HEIGHT = 700, 510
_MARGIN = 34
_FONT = 11
_MOST_NAMED_VILLAGES = 25
_MOST_NAMED_FROM_AFAR = 12
_LEAST_PIXELS_BETWEEN_CENTRES = 30

Point = complex
"""x + iy in pixels, which makes turning and stretching a multiplication."""
Box = tuple[float, float, float, float]


class _Projection:
    def __init__(self, places: PlacePositions) -> None:
        low, high = np.array(places.bounds)
        self.middle = (low + high) / 2
        self.squeeze = 1.0 if places.schematic else math.cos(math.radians(self.middle[0]))
        tall, wide = np.maximum((high - low) * (1, self.squeeze), 1e-9)
        self.scale = min((WIDTH - 2 * _MARGIN) / wide, (HEIGHT - 2 * _MARGIN) / tall)

    def __call__(self, at: Iterable[float]) -> Point:
        north, east = np.subtract(list(at), self.middle) * self.scale
        return complex(WIDTH / 2 + east * self.squeeze, HEIGHT / 2 - north)


def map_svg(content: MapContent, places: PlacePositions, routes: Routes | None) -> str:
    project = _Projection(places)
    parts = [f'<rect width="{WIDTH}" height="{HEIGHT}" fill="#f7f6f1"/>']
    for lines, colour in background(routes, places.bounds):
        parts += [_polyline(map(project, line), colour, 0.7) for line in lines]
    parts += (_from_afar if is_crowded(content, places) else _in_full)(content, project)
    if places.schematic:
        parts.append(_text(8 + (HEIGHT - 8) * 1j, _("Schematic drawn from distances, not a map")))
    else:
        parts.append(_scale_bar(project))
    title = escape(_("Map of the plan"))
    return (
        f'<svg viewBox="0 0 {WIDTH} {HEIGHT}" role="img" font-size="{_FONT}" '
        f'aria-label="{title}">{"".join(parts)}</svg>'
    )


def is_crowded(content: MapContent, places: PlacePositions) -> bool:
    return 0 < content.centre_spacing * _Projection(places).scale < _LEAST_PIXELS_BETWEEN_CENTRES


def _in_full(content: MapContent, project: _Projection) -> Iterator[str]:
    for trail in content.trails:
        yield _polyline(map(project, trail.line), legend.TRIP, trail.width)
    yield from (_arrow(trip, content, project) for trip in content.trips)
    few_sites = len(content.sites) <= 150
    yield from (_frame(site, project(site.at)) for site in content.sites if site.open or few_sites)
    by_size = sorted(content.villages, key=lambda village: -village.radius)
    yield from (_village(village, project(village.at)) for village in by_size)
    yield from _names(_named(content, project))


def _from_afar(content: MapContent, project: _Projection) -> Iterator[str]:
    """Draw villages as dots, centres as specks and flows as hairlines, and name the largest."""
    straight = [(content.villages[t.village].at, content.sites[t.site].at) for t in content.trips]
    for line in *straight, *(trail.line for trail in content.trails):
        yield _polyline(map(project, line), legend.TRIP, 0.3)
    for village in sorted(content.villages, key=lambda village: village.unmet):
        edge = f' stroke="{legend.HOME}"' * village.some_at_home
        radius = round(max(1.8, 0.55 * village.radius), 1)
        yield _circle(project(village.at), radius, f'fill="{village.colour}"{edge}')
    centres = sorted((s for s in content.sites if s.open), key=lambda s: -s.half_side_from_afar)
    for site in centres:
        corners = _square(project(site.at), site.half_side_from_afar)
        yield f'<polygon points="{corners}" fill="{legend.INK}" stroke="#fff" stroke-width=".6"/>'
    largest = centres[:_MOST_NAMED_FROM_AFAR]
    yield from _names([_Named(s.name, project(s.at), s.half_side_from_afar, True) for s in largest])


def _polyline(points: Iterable[Point], colour: str, width: float) -> str:
    style = (
        f'stroke="{colour}" stroke-width="{width}" stroke-linejoin="round" stroke-linecap="round"'
    )
    return f'<polyline points="{_points(points)}" fill="none" {style}/>'


def _square(at: Point, half_side: float) -> str:
    return _points(at + half_side * corner for corner in (1 + 1j, 1 - 1j, -1 - 1j, -1 + 1j))


def _circle(at: Point, radius: float, style: str) -> str:
    return f'<circle cx="{at.real:.1f}" cy="{at.imag:.1f}" r="{radius}" {style}/>'


def _points(points: Iterable[Point]) -> str:
    return " ".join(f"{point.real:.1f},{point.imag:.1f}" for point in points)


def _text(at: Point, text: str, style: str = "") -> str:
    return f'<text x="{at.real:.1f}" y="{at.imag:.1f}" {style}>{escape(text)}</text>'


def _arrow(trip: TripMark, content: MapContent, project: _Projection) -> str:
    site, start = content.sites[trip.site], project(content.villages[trip.village].at)
    span = project(site.at) - start
    if abs(span) < 1:
        return ""
    along = span / abs(span)
    tip = max(abs(span) - site.half_side / max(abs(along.real), abs(along.imag)) - 1, 1)
    neck, half = max(tip - 6 - trip.width, 0), trip.width / 2
    side = [complex(0, half), complex(neck, half), complex(neck, half + 2.5)]
    outline = [*side, tip, *(corner.conjugate() for corner in reversed(side))]
    points = _points(start + along * corner for corner in outline)
    return f'<polygon points="{points}" fill="{legend.TRIP}" opacity=".6"/>'


def _frame(site: SiteMark, at: Point) -> str:
    corners = _square(at, site.half_side)
    fill, ink, width = (site.fill, legend.INK, 2.5) if site.open else ("none", legend.CLOSED, 1)
    return f'<polygon points="{corners}" fill="{fill}" stroke="{ink}" stroke-width="{width}"/>'


def _village(village: VillageMark, at: Point) -> str:
    drawn = _circle(
        at, village.radius, f'fill="{village.colour}" stroke="{legend.INK}" stroke-width=".7"'
    )
    if village.unmet > 0.02:
        inner = village.radius - (2 if village.unmet > 0.75 else 0.5)
        rim = at - 1j * inner * np.exp(2j * np.pi * np.linspace(0, village.unmet, 17))
        drawn += f'<polygon points="{_points([at, *rim])}" fill="#fff" opacity=".8"/>'
    if village.some_at_home:
        ring = f'fill="none" stroke="{legend.HOME}" stroke-width="2" stroke-dasharray="3 2"'
        drawn += _circle(at, village.radius + 3, ring)
    return drawn


class _Named(NamedTuple):
    name: str
    at: Point
    half_side: float
    is_centre: bool


def _named(content: MapContent, project: _Projection) -> list[_Named]:
    """Return the centres, then the other villages if they are few."""
    places = [_Named(s.name, project(s.at), s.half_side, True) for s in content.sites if s.open]
    others = [v for v in content.villages if v.site is None or not content.sites[v.site].open]
    if len(others) <= _MOST_NAMED_VILLAGES:
        places += [_Named(v.name, project(v.at), v.radius + 2, False) for v in others]
    return places


def _names(places: list[_Named]) -> Iterator[str]:
    """Give each name the first free spot around its place, if there is one."""
    taken: list[Box] = [
        (at.real - h, at.imag - h, at.real + h, at.imag + h) for _name, at, h, _centre in places
    ]
    for name, at, half_side, is_centre in places:
        style = (
            'stroke="#fff" stroke-width="3" paint-order="stroke"' + ' font-weight="700"' * is_centre
        )
        width, gap = 0.62 * _FONT * len(name), half_side + 3
        beside = [(gap, -_FONT / 2), (-gap - width, -_FONT / 2)]
        stacked = [(x, y) for x in (-width / 2, 0, -width) for y in (-gap - _FONT, gap)]
        for right, down in beside + stacked:
            left, top = at.real + right, at.imag + down
            box = left, top, left + width, top + _FONT
            inside = left > 0 and top > 0 and box[2] < WIDTH and box[3] < HEIGHT - 20
            if inside and not any(_overlap(box, other) for other in taken):
                taken.append(box)
                anchor = "start" if right >= 0 else "middle" if right == -width / 2 else "end"
                x = left + width * {"start": 0, "middle": 0.5, "end": 1}[anchor]
                yield _text(complex(x, top + _FONT - 1), name, f'text-anchor="{anchor}" {style}')
                break


def _overlap(first: Box, second: Box) -> bool:
    return all(first[axis] < second[axis + 2] and second[axis] < first[axis + 2] for axis in (0, 1))


def _scale_bar(project: _Projection) -> str:
    pixels_a_km = project.scale / math.radians(EARTH_RADIUS_KM)
    power = 10 ** math.floor(math.log10(120 / pixels_a_km))
    km = max(size * power for size in (1, 2, 5) if size * power * pixels_a_km <= 120.001)
    line = f'<path d="M8 {HEIGHT - 14}v6h{km * pixels_a_km:.1f}v-6" fill="none" stroke="#000"/>'
    return line + _text(complex(14 + km * pixels_a_km, HEIGHT - 7), f"{number(km, 3)} km")
