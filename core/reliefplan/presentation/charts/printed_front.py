"""The front as plain SVG, which prints and needs no script."""

import math
from html import escape

import numpy as np

from reliefplan.analysis.measures import Outcome
from reliefplan.analysis.thinning import sample
from reliefplan.language import _, number
from reliefplan.model import Front
from reliefplan.presentation.charts import chart_parts
from reliefplan.presentation.text import words

WIDTH, HEIGHT = 700, 215
_LEFT, _RIGHT, _TOP, _BOTTOM = 74, WIDTH - 36, 12, HEIGHT - 38


def _ticks(largest: float) -> list[float]:
    """Return round values from 0 to at least `largest`."""
    rough = (largest or 1) / 6
    power = 10.0 ** math.floor(math.log10(rough))
    step = next(size * power for size in (1, 2, 5, 10) if size * power >= rough)
    return [step * count for count in range(math.ceil((largest or 1) / step) + 1)]


def _text(x: float, y: float, text: str, anchor: str = "middle", more: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" {more}>{escape(text)}</text>'


def front_svg(outcome: Outcome, front: Front) -> str:
    plan, labels, budget = outcome.plan, outcome.scenario.labels, outcome.scenario.budget
    costs = _ticks(max(front.costs[-1], plan.cost))
    needs = _ticks(max(front.uncovered[0], plan.uncovered))

    def x(cost: float) -> float:
        return float(np.interp(cost, (0, costs[-1]), (_LEFT, _RIGHT)))

    def y(uncovered: float) -> float:
        return float(np.interp(uncovered, (0, needs[-1]), (_BOTTOM, _TOP)))

    parts = [_text(x(cost), _BOTTOM + 15, number(cost, 3)) for cost in costs]
    for need in needs:
        parts.append(f'<path d="M{_LEFT} {y(need):.1f}H{_RIGHT}" stroke="#d5dbde"/>')
        parts.append(_text(_LEFT - 6, y(need) + 4, number(need, 3), "end"))
    parts += [
        f'<circle cx="{x(front.costs[i]):.1f}" cy="{y(front.uncovered[i]):.1f}" r="2" '
        f'fill="{chart_parts.BLUE}"/>'
        for i in sample(front, 300)
    ]
    if budget is not None and budget <= costs[-1]:
        dashed = 'stroke="#44555f" stroke-dasharray="5 3"'
        parts.append(f'<path d="M{x(budget):.1f} {_TOP}V{_BOTTOM}" {dashed}/>')
        parts.append(_text(x(budget) - 4, _TOP + 12, _("Budget"), "end"))
    at_x, at_y = x(plan.cost), y(plan.uncovered)
    side = 1 if at_x < _RIGHT - 60 else -1
    need_title = words.with_unit(_("Uncovered need"), words.unit(labels))
    parts += [
        f'<path d="M{at_x:.1f} {at_y - 7:.1f}l7 7-7 7-7-7z" '
        f'fill="{chart_parts.ORANGE}" stroke="#000"/>',
        _text(at_x + side * 10, max(at_y - 8, 10), _("This plan"), "start" if side > 0 else "end"),
        _text((_LEFT + _RIGHT) / 2, HEIGHT - 4, words.with_unit(_("Cost"), labels.currency)),
        _text(-(_TOP + _BOTTOM) / 2, 11, need_title, more='transform="rotate(-90)"'),
    ]
    title = escape(_("Cost against uncovered need"))
    return (
        f'<svg viewBox="0 0 {WIDTH} {HEIGHT}" font-size="11" role="img" '
        f'aria-label="{title}">{"".join(parts)}</svg>'
    )
