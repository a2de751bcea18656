"""The briefing's page for each centre, for the team that runs it."""

from collections.abc import Iterator

from reliefplan.analysis.loading import loading_of
from reliefplan.analysis.measures import Outcome
from reliefplan.language import _, ngettext
from reliefplan.presentation.maps.printed_map import Background, centre_map_svg
from reliefplan.presentation.tables.distribution_tables import (
    arrivals_table,
    calls_at,
    goods_table,
    shows_positions,
)
from reliefplan.presentation.text import field_text, words
from reliefplan.presentation.text.caveats import cautions
from reliefplan.presentation.text.key_figures import centre_figures

# In the map's pixels: what a page has for the map and the tables' rows, and what a row takes.
_ROOM, _ROW = 610, 18.5
_LOWEST_MAP, _HIGHEST_MAP = 210, 480
_LONG_NAME, _LONG_NAME_BESIDE_A_POSITION = 24, 15
"""The letters from which a village's name takes a second line."""


def centre_pages(outcome: Outcome, behind: Background) -> Iterator[dict[str, object]]:
    area, is_registered = outcome.scenario.area, outcome.flows.register is not None
    long_name = _LONG_NAME_BESIDE_A_POSITION if shows_positions(area) else _LONG_NAME
    for centre, site in enumerate(outcome.flows.open_sites.tolist()):
        place, name = area.sites[site], words.site_names(area)[site]
        calls, goods = calls_at(outcome, centre), goods_table(outcome, centre)
        has_days = any(call.day for call in calls)
        first_days = {call.village: call.day for call in reversed(calls)}
        wrapped = sum(len(words.village_names(area)[call.village]) > long_name for call in calls)
        height = int(_ROOM - _ROW * (len(calls) + wrapped + len(goods.rows)))
        is_one_sheet = height >= _LOWEST_MAP  # or else the villages get a sheet of their own
        height = min(height, _HIGHEST_MAP) if is_one_sheet else _HIGHEST_MAP
        where = area.name, _("id {id}", id=place.id), words.position(place, 5)
        who = _("Calendar") if has_days else _("Villages") if is_registered else _("Who to expect")
        yield {
            "title": _("Centre at {site}", site=name),
            "where": " · ".join(filter(None, where)),
            "figures": centre_figures(outcome, centre),
            "map": centre_map_svg(area, site, dict(reversed(first_days.items())), behind, height),
            "is_one_sheet": is_one_sheet,
            "ration": _ration(outcome, centre),
            "goods": goods.html(),
            "arrivals": arrivals_table(outcome, centre, calls).html(f"{who} · {name}")
            * bool(calls),
            "notes": " ".join(_notes(outcome, has_days)),
        }


def _ration(outcome: Outcome, centre: int) -> str:
    scenario, loading = outcome.scenario, loading_of(outcome)
    if not loading.people[centre]:
        return _("Nobody is expected here.")
    if (days := scenario.labels.ration_days) is None:
        return field_text.units_for_each(scenario, loading, centre)
    return ngettext(
        "Hand out these weights once, for the {count} day. They are rounded down, so that the "
        "stock lasts to the last person.",
        "Hand out these weights once, for the whole {count} days. They are rounded down, so that "
        "the stock lasts to the last person.",
        days,
    )


def _notes(outcome: Outcome, has_days: bool) -> Iterator[str]:
    scenario = outcome.scenario
    if outcome.flows.register is None:
        yield _("These are a model's estimates of who will come, not a register.")
    if has_days:
        yield field_text.pace(scenario)
    yield field_text.household(scenario)
    yield from field_text.usual_ration(scenario)
    yield from cautions(scenario.area)
