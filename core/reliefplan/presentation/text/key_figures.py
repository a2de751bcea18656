"""A plan's figures, each as a label, a value and a note."""

from reliefplan.analysis.calendars import calendar_of
from reliefplan.analysis.loading import loading_of
from reliefplan.analysis.measures import Outcome
from reliefplan.language import _, ngettext, number, percent
from reliefplan.presentation.text import amounts, dates, field_text, words
from reliefplan.presentation.text.amounts import supply
from reliefplan.presentation.text.words import km, people
from reliefplan.walks import are_estimated
from reliefplan.walks.trust import are_mostly_estimated

Figure = tuple[str, str, str]


def first_figures(outcome: Outcome) -> list[Figure]:
    """Return what a plan takes, what it achieves, and who it leaves out."""
    flows, measures, scenario = outcome.flows, outcome.measures, outcome.scenario
    centres = words.centres(len(flows.open))
    if amounts.shows_money(scenario):
        takes = _("Cost"), amounts.money(flows.cost, scenario), centres
    else:
        label, stock, note = stock_figure(outcome)
        takes = label, stock, f"{centres}, {note}" if note else centres
    return [
        takes,
        (
            _("Need met"),
            percent(measures.need_met),
            _("{supply} uncovered", supply=supply(flows.uncovered, scenario)),
        ),
        (
            _("Get nothing"),
            people(measures.people_with_nothing),
            _("of {total}", total=number(flows.problem.people.sum())),
        ),
    ]


def key_figures(outcome: Outcome) -> list[Figure]:
    """Return the figures that a planner should see first."""
    if outcome.flows.register is None:
        middle = [_worst_served(outcome)]
    else:  # every village has the same share, so the tile would only repeat the need met
        middle = [stock_figure(outcome)] if amounts.shows_money(outcome.scenario) else []
    return [*first_figures(outcome), *middle, *_walks(outcome)]


def all_figures(outcome: Outcome) -> list[Figure]:
    """Return every figure once. All plans of a scenario have the same ones."""
    flows, measures, scenario = outcome.flows, outcome.measures, outcome.scenario
    return [
        *first_figures(outcome),
        _worst_served(outcome),
        *_walks(outcome),
        (
            _("Under half a ration"),
            people(measures.people_under_half_ration),
            _("with those who get nothing"),
        ),
        (_("Longest walk"), km(measures.everyone.longest_km), _("one way")),
        *[stock_figure(outcome)] * amounts.shows_money(scenario),
        (_("Unused supply"), supply(flows.unused, scenario), _("that nobody would collect")),
    ]


def further_figures(outcome: Outcome) -> list[Figure]:
    shown = key_figures(outcome)
    return [figure for figure in all_figures(outcome) if figure not in shown]


def _worst_served(outcome: Outcome) -> Figure:
    measures = outcome.measures
    worst = words.village_listing(outcome.scenario.area, measures.worst_served[:1])
    note = _("the same for all") if measures.is_even else worst
    return _("Worst-served village"), percent(measures.worst_share, 0), note


def _walks(outcome: Outcome) -> list[Figure]:
    """Return the long walks and the mean walk, over everyone.

    Those who get nothing count too, or cutting the food would seem to shorten the walks.
    """
    measures, walks = outcome.measures, outcome.measures.everyone
    area = outcome.scenario.area
    note = (
        _("one way, estimated")
        if are_estimated(area) or are_mostly_estimated(area)
        else _("one way")
    )
    if round(walks.people_with_no_route):
        note = _("without {count} who have no route", count=number(walks.people_with_no_route))
    elif round(measures.people_at_home):
        note = _("if everyone came")
    return [
        (
            _("Walk over {distance}", distance=km(measures.far_km)),
            people(walks.people_far),
            _("longest {walk}", walk=km(walks.longest_km)),
        ),
        (_("Mean walk"), km(walks.mean_km), note),
    ]


def stock_figure(outcome: Outcome, centre: int | None = None) -> Figure:
    """Return what the loading list sends to one of the plan's centres, or to all."""
    scenario, loading = outcome.scenario, loading_of(outcome)
    units = float(loading.units.sum() if centre is None else loading.units[centre])
    note = _("in whole packs") if loading.is_food and any(g.pack for g in loading.goods) else ""
    if (kg := scenario.kg_per_unit) and not amounts.is_by_weight(scenario):
        note = amounts.weight(units * kg)
    return _("Stock to send"), supply(units, scenario), note


def centre_figures(outcome: Outcome, centre: int) -> list[Figure]:
    """Return the figures of one centre, by its place among the plan's."""
    flows, scenario, site = outcome.flows, outcome.scenario, outcome.flows.open_sites[centre]
    walks, trucks = flows.km[flows.site == site], loading_of(outcome).truckloads
    villages = ngettext("from {count} village", "from {count} villages", len(walks))
    who = _("People to expect") if flows.register is None else _("People registered")
    figures = [(who, number(flows.arrivals[site]), villages), stock_figure(outcome, centre)]
    if trucks is not None:
        figures.append((_("Truckloads"), number(trucks[centre]), field_text.truck(scenario)))
    figures.append((_("Share of a ration"), percent(flows.share[site]), ""))
    if (calendar := calendar_of(scenario, flows)) is not None:
        days = calendar.days_at(site)
        figures.append((_("Days of distribution"), number(days), dates.period(scenario, days)))
    return [*figures, (_("Longest walk"), km(walks.max(initial=0)), _("one way"))]
