"""A plan's map as plain SVG, which prints and needs no script."""

import itertools
import math
from collections.abc import Iterable, Iterator, Mapping
from html import escape
from typing import NamedTuple

import numpy as np

from reliefplan.language import _, number
from reliefplan.model import Area
from reliefplan.model.values import Floats, Mask
from reliefplan.presentation.maps import legend
from reliefplan.presentation.maps.base_map import background
from reliefplan.presentation.maps.closure_marks import closure_marks
from reliefplan.presentation.maps.map_content import MapContent, SiteMark, TripMark, VillageMark
from reliefplan.presentation.maps.place_positions import PlacePositions, positions_on_map
from reliefplan.presentation.text import words
from reliefplan.walks import flow_lines
from reliefplan.walks.straight_lines import EARTH_RADIUS_KM

WIDTH = 700
_MARGIN = 34
_FONT = 11
_MOST_NAMED_VILLAGES = 25
_MOST_NAMED_FROM_AFAR = 12
_LEAST_PIXELS_BETWEEN_CENTRES = 30
# Paul Tol's "light" scheme, on which black figures can be read.
_DAY_COLOURS = "#99ddff", "#eedd88", "#ffaabb", "#44bb99", "#ee8866", "#bbcc33", "#77aadd"

Point = complex
"""x + iy in pixels, which makes turning and stretching a multiplication."""
Box = tuple[float, float, float, float]


class _Projection:
    """Fits some places into a map of this height."""

    def __init__(self, places: PlacePositions, height: int) -> None:
        low, high = np.array(places.bounds)
        self.middle, self.height, self.schematic = (low + high) / 2, height, places.schematic
        self.squeeze = 1.0 if places.schematic else math.cos(math.radians(self.middle[0]))
        tall, wide = np.maximum((high - low) * (1, self.squeeze), 1e-9)
        self.scale = min((WIDTH - 2 * _MARGIN) / wide, (height - 2 * _MARGIN) / tall)

    def __call__(self, at: Iterable[float]) -> Point:
        north, east = np.subtract(list(at), self.middle) * self.scale
        return complex(WIDTH / 2 + east * self.squeeze, self.height / 2 - north)

    def may_show(self, boxes: Floats) -> Mask:
        """Say which boxes, each a lowest and a highest corner, reach into the map."""
        half = np.array([self.height, WIDTH / self.squeeze]) / (2 * self.scale)
        reaches = (boxes[:, 0] <= self.middle + half) & (boxes[:, 1] >= self.middle - half)
        return np.asarray(reaches.all(axis=1))


class Background:
    """The roads, the water and the closures. A map draws only the lines that it can show."""

    def __init__(self, area: Area, places: PlacePositions) -> None:
        parts = background(area.routes, places.bounds)
        self._closures = closure_marks(area)
        self._lines = [(line, colour) for lines, colour in parts for line in lines]
        corners = [(np.min(line, axis=0), np.max(line, axis=0)) for line, _colour in self._lines]
        self._boxes = np.reshape(corners, (-1, 2, 2))

    def drawn(self, project: _Projection) -> Iterator[str]:
        for line, colour in itertools.compress(self._lines, project.may_show(self._boxes)):
            yield _polyline(map(project, line), colour, 0.7 if colour == legend.ROAD else 1.6)
        for mark in self._closures:
            colour = legend.ROAD if mark.is_open else legend.CLOSURE
            yield from (_polyline(map(project, line), colour, 2) for line in mark.lines)
            if outline := "".join(f"M{_points(map(project, ring))}z" for ring in mark.rings):
                style = f'fill="{colour}" fill-opacity=".2" fill-rule="evenodd" stroke="{colour}"'
                yield f'<path d="{outline}" {style} stroke-width=".8"/>'

    def named_closures(self, project: _Projection) -> list["_Named"]:
        """For a map that has no legend."""
        return [
            _Named(_("Closed: {closure}", closure=mark.name), project(at), 8, False)
            for mark in self._closures
            if not mark.is_open
            for at in mark.crosses[:1]
        ]

    def crosses(self, project: _Projection) -> Iterator[str]:
        """They go on top, since a trail may run right up to a closure."""
        for mark in self._closures:
            for at in map(project, mark.crosses):
                if 0 < at.real < WIDTH and 0 < at.imag < project.height:
                    symbol = legend.SYMBOLS["reopened" if mark.is_open else "closure"]
                    yield f'<g transform="translate({_points([at - 8 - 8j])})">{symbol}</g>'


def map_svg(content: MapContent, places: PlacePositions, behind: Background, height: int) -> str:
    project = _Projection(places, height)
    marks = (_from_afar if is_crowded(content, places, height) else _in_full)(content, project)
    return _svg(project, behind, marks, _("Map of the plan"))


def is_crowded(content: MapContent, places: PlacePositions, height: int) -> bool:
    pixels = content.centre_spacing * _Projection(places, height).scale
    return 0 < pixels < _LEAST_PIXELS_BETWEEN_CENTRES


def centre_map_svg(
    area: Area, site: int, days: Mapping[int, int], behind: Background, height: int
) -> str:
    """Draw one centre with its villages, each with the first day on which it comes, or 0."""
    places, villages = positions_on_map(area), np.array(list(days), np.int64)
    places = places._replace(villages=places.villages[villages], framed_sites=(site,))
    project = _Projection(places, height)
    centre, points = project(places.sites[site]), list(map(project, places.villages))
    marks = [
        _polyline(map(project, line) if line else (at, centre), legend.CLOSED, 0.9)
        for at, line in zip(
            points, flow_lines(area, villages, np.full(len(villages), site)), strict=True
        )
    ]
    style = f'fill="#fff" stroke="{legend.INK}" stroke-width="2.5"'
    marks.append(f'<polygon points="{_square(centre, 10)}" {style}/>')
    named = [_Named(words.site_names(area)[site], centre, 10, True)]
    for (village, day), at in zip(days.items(), points, strict=True):
        radius, colour = 7 if day else 4, _DAY_COLOURS[(day - 1) % len(_DAY_COLOURS)]
        marks.append(
            _circle(at, radius, f'fill="{colour}" stroke="{legend.INK}" stroke-width=".7"')
        )
        if day:
            marks.append(_text(at + 3.3j, str(day), 'text-anchor="middle" font-size="9"'))
        if area.villages[village].id != area.sites[site].village:
            named.append(_Named(words.village_names(area)[village], at, radius - 1, False))
    named += behind.named_closures(project)
    if any(days.values()):
        key = _("A village's number is its day.")
        marks.append(_text(complex(WIDTH - 8, height - 7), key, 'text-anchor="end"'))
    return _svg(project, behind, [*marks, *_names(named, height)], named[0].name)


def _svg(project: _Projection, behind: Background, marks: Iterable[str], title: str) -> str:
    size = f'width="{WIDTH}" height="{project.height}"'
    parts = [f'<rect {size} fill="#f7f6f1"/>', *behind.drawn(project), *marks]
    parts += behind.crosses(project)
    if project.schematic:
        note = _("Schematic drawn from distances, not a map")
        parts.append(_text(complex(8, project.height - 8), note))
    else:
        parts.append(_scale_bar(project))
    # The inner element cuts off what lies beyond the map, also when a page squeezes the outer.
    return (
        f'<svg viewBox="0 0 {WIDTH} {project.height}" role="img" font-size="{_FONT}" '
        f'aria-label="{escape(title)}"><svg {size}>{"".join(parts)}</svg></svg>'
    )


def _in_full(content: MapContent, project: _Projection) -> Iterator[str]:
    for trail in content.trails:
        yield _polyline(map(project, trail.line), legend.TRIP, trail.width)
    yield from (_arrow(trip, content, project) for trip in content.trips)
    few_sites = len(content.sites) <= 150
    yield from (_frame(site, project(site.at)) for site in content.sites if site.open or few_sites)
    by_size = sorted(content.villages, key=lambda village: -village.radius)
    yield from (_village(village, project(village.at)) for village in by_size)
    # Again, since villages may lie on a centre's square.
    yield from (_frame(s._replace(fill="none"), project(s.at)) for s in content.sites if s.open)
    yield from _names(_named(content, project), project.height)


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
    named = [_Named(s.name, project(s.at), s.half_side_from_afar, True) for s in largest]
    yield from _names(named, project.height)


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


def _names(places: list[_Named], height: int) -> Iterator[str]:
    """Give each name the first free spot around its place, if there is one."""
    taken: list[Box] = [
        (at.real - h, at.imag - h, at.real + h, at.imag + h) for _name, at, h, _centre in places
    ]
    for name, at, half_side, is_centre in places:
        style = (
            'stroke="#fff" stroke-width="3" paint-order="stroke"' + ' font-weight="700"' * is_centre
        )
        width, gap = (
            _FONT
            * sum(0.7 if each.isupper() else 0.6 for each in name)
            * (1.1 if is_centre else 1),
            half_side + 3,
        )
        beside = [(gap, -_FONT / 2), (-gap - width, -_FONT / 2)]
        stacked = [(x, y) for x in (-width / 2, 0, -width) for y in (-gap - _FONT, gap)]
        for right, down in beside + stacked:
            left, top = at.real + right, at.imag + down
            box = left, top, left + width, top + _FONT
            inside = left > 0 and top > 0 and box[2] < WIDTH and box[3] < height - 20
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
    bottom = project.height
    line = f'<path d="M8 {bottom - 14}v6h{km * pixels_a_km:.1f}v-6" fill="none" stroke="#000"/>'
    return line + _text(complex(14 + km * pixels_a_km, bottom - 7), f"{number(km, 3)} km")
