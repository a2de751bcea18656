"""The briefing's charts as plain SVG, which prints and needs no script."""

import math
from collections.abc import Iterable
from html import escape

import numpy as np

from reliefplan.analysis.measures import Outcome
from reliefplan.analysis.thinning import sample
from reliefplan.language import _, number
from reliefplan.model import Front
from reliefplan.optimise.sizing import WalkCurve
from reliefplan.presentation.charts import chart_parts
from reliefplan.presentation.text import amounts, words

WIDTH, HEIGHT = 700, 165
_LEFT, _RIGHT, _TOP, _BOTTOM = 74, WIDTH - 36, 12, HEIGHT - 38


def _ticks(largest: float) -> list[float]:
    """Return round values from 0 to at least `largest`."""
    rough = (largest or 1) / 6
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(size * power for size in (1, 2, 5, 10) if size * power >= rough)
    return [step * count for count in range(math.ceil((largest or 1) / step) + 1)]


def _text(x: float, y: float, text: str, anchor: str = "middle", more: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" {more}>{escape(text)}</text>'


class _Axes:
    """Axes from 0 to round values, and all that has been drawn on them."""

    def __init__(self, x_title: str, x_most: float, y_title: str, y_most: float) -> None:
        self.xs, self._ys = _ticks(x_most), _ticks(y_most)
        self.parts = [_text(self.x(each), _BOTTOM + 15, number(each, 3)) for each in self.xs]
        for each in self._ys:
            self.parts.append(f'<path d="M{_LEFT} {self.y(each):.1f}H{_RIGHT}" stroke="#d5dbde"/>')
            self.parts.append(_text(_LEFT - 6, self.y(each) + 4, number(each, 3), "end"))
        self.parts += [
            _text((_LEFT + _RIGHT) / 2, HEIGHT - 4, x_title),
            _text(-(_TOP + _BOTTOM) / 2, 11, y_title, more='transform="rotate(-90)"'),
        ]

    def x(self, value: float) -> float:
        return float(np.interp(value, (0, self.xs[-1]), (_LEFT, _RIGHT)))

    def y(self, value: float) -> float:
        return float(np.interp(value, (0, self._ys[-1]), (_BOTTOM, _TOP)))

    def add_dots(self, xs: Iterable[float], ys: Iterable[float], colour: str) -> None:
        self.parts += [
            f'<circle cx="{self.x(x):.1f}" cy="{self.y(y):.1f}" r="2" fill="{colour}"/>'
            for x, y in zip(xs, ys, strict=True)
        ]

    def mark(self, x: float, y: float, name: str) -> None:
        x, y = self.x(x), self.y(y)
        side, style = 1 if x < _RIGHT - 120 else -1, f'fill="{chart_parts.ORANGE}" stroke="#000"'
        self.parts += [
            f'<path d="M{x:.1f} {y - 7:.1f}l7 7-7 7-7-7z" {style}/>',
            _text(x + side * 10, max(y - 8, 10), name, "start" if side > 0 else "end"),
        ]

    def svg(self, title: str) -> str:
        return (
            f'<svg viewBox="0 0 {WIDTH} {HEIGHT}" font-size="11" role="img" '
            f'aria-label="{escape(title)}">{"".join(self.parts)}</svg>'
        )


def front_svg(outcome: Outcome, front: Front) -> str:
    plan, scenario = outcome.plan, outcome.scenario
    across, up = amounts.cost_scale(scenario), amounts.supply_scale(scenario)
    axes = _Axes(
        amounts.cost_heading(scenario, _("Cost")),
        across * max(front.costs[-1], plan.cost),
        words.with_unit(_("Uncovered need"), amounts.unit(scenario)),
        up * max(front.uncovered[0], plan.uncovered),
    )
    shown = sample(front, 300)
    axes.add_dots(across * front.costs[shown], up * front.uncovered[shown], chart_parts.BLUE)
    limit = across * scenario.spending_limit
    if (name := chart_parts.limit_name(scenario)) and limit <= axes.xs[-1]:
        x, dashed = axes.x(limit), 'stroke="#44555f" stroke-dasharray="5 3"'
        axes.parts.append(f'<path d="M{x:.1f} {_TOP}V{_BOTTOM}" {dashed}/>')
        axes.parts.append(_text(x - 4, _TOP + 12, name, "end"))
    axes.mark(across * plan.cost, up * plan.uncovered, _("This plan"))
    return axes.svg(chart_parts.front_title(scenario))


def walk_curve_svg(outcome: Outcome, curve: WalkCurve) -> str:
    count, (mean, longest, *_people) = len(outcome.plan.open), outcome.measures.everyone
    # With only a few centres, walks are so long that they would flatten the rest.
    shown = (curve.centres >= count / 4) & (curve.centres <= max(3 * count, 12))
    shown &= curve.people_cut_off == 0
    axes = _Axes(
        _("Centres"),
        max(curve.centres[shown].max(initial=count), count, 6),
        words.with_unit(_("Walk"), "km"),
        curve.longest_walk_km[shown].max(initial=longest),
    )
    axes.add_dots(curve.centres[shown], curve.mean_walk_km[shown], chart_parts.BLUE)
    axes.add_dots(curve.centres[shown], curve.longest_walk_km[shown], chart_parts.GREEN)
    axes.mark(count, mean, _("Mean walk: {walk}", walk=words.km(mean)))
    axes.mark(count, longest, _("Longest walk: {walk}", walk=words.km(longest)))
    return axes.svg(_("Walks against the number of centres"))
