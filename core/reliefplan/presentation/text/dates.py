"""Dates and days of a distribution, as the current language writes them."""

import itertools
from collections.abc import Iterable
from datetime import date, timedelta

from babel.dates import format_date

from reliefplan.language import _, current_language
from reliefplan.model import Scenario


def in_full(day: date) -> str:
    return format_date(day, "d MMMM y", current_language())


def date_of(scenario: Scenario, day: int) -> date | None:
    """Return the date of a calendar's day, if there is a first day. No day is skipped."""
    start = scenario.delivery.start_date
    return None if start is None else start + timedelta(days=day - 1)


def with_weekday(day: date) -> str:
    return format_date(day, "EEE d MMM", current_language())


def period(scenario: Scenario, days: int) -> str:
    """Name the first and the last of so many days, if they have dates."""
    first, last = date_of(scenario, 1), date_of(scenario, days)
    if first is None or last is None or days < 1:
        return ""
    if first == last:
        return in_full(first)
    pattern = (
        "d MMMM y" if first.year != last.year else "d" if first.month == last.month else "d MMMM"
    )
    start = format_date(first, pattern, current_language())
    return _("{first} to {last}", first=start, last=in_full(last))


def day_numbers(days: Iterable[int]) -> str:
    """List days briefly, as in "1–3, 5"."""
    runs = itertools.groupby(enumerate(sorted(days)), lambda pair: pair[1] - pair[0])
    spans = ([day for _place, day in run] for _offset, run in runs)
    return ", ".join(f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in spans)
