"""A plan's figures, each as a label, a value and a note."""

from reliefplan.analysis.measures import Outcome
from reliefplan.language import _, ngettext, number, percent
from reliefplan.model import Scenario
from reliefplan.presentation.text import words
from reliefplan.presentation.text.words import km, people, supply
from reliefplan.walks import are_estimated

Figure = tuple[str, str, str]


def key_figures(outcome: Outcome) -> list[Figure]:
    """Return the figures that a planner should see first."""
    flows, measures, scenario = outcome.flows, outcome.measures, outcome.scenario
    area = outcome.scenario.area
    worst = words.village_listing(area, measures.worst_served[:1])
    return [
        (_("Cost"), words.money(flows.cost, scenario), words.centres(len(flows.open))),
        (
            _("Need met"),
            percent(measures.need_met),
            _("{supply} uncovered", supply=supply(flows.uncovered, scenario)),
        ),
        (
            _("Stay home"),
            people(measures.people_at_home),
            _("of {total}", total=number(flows.problem.people.sum())),
        ),
        (
            _("Worst-served village"),
            percent(measures.worst_share, 0),
            _("the same for all") if measures.is_even else worst,
        ),
        (
            _("Walk over {distance}", distance=km(measures.far_km)),
            people(measures.people_walking_far),
            _("longest {walk}", walk=km(measures.longest_walk_km)),
        ),
        (
            _("Mean walk"),
            km(measures.mean_walk_km),
            _("one way, estimated") if are_estimated(area) else _("one way"),
        ),
    ]


def stock_figure(scenario: Scenario, stock: float) -> Figure:
    kg = scenario.kg_per_unit
    return _("Stock to send"), supply(stock, scenario), words.weight(stock, kg) if kg else ""


def further_figures(outcome: Outcome) -> list[Figure]:
    flows, measures, scenario = outcome.flows, outcome.measures, outcome.scenario
    return [
        (
            _("Under half a ration"),
            people(measures.people_under_half_ration),
            _("with those who stay home"),
        ),
        (_("Longest walk"), km(measures.longest_walk_km), _("one way")),
        stock_figure(outcome.scenario, float(flows.stock.sum())),
        (_("Unused supply"), supply(flows.unused, scenario), _("that nobody would collect")),
    ]


def centre_figures(outcome: Outcome, site: int) -> list[Figure]:
    flows, scenario = outcome.flows, outcome.scenario
    kg, walks = scenario.kg_per_unit, flows.km[flows.site == site]
    each = scenario.assumptions.need * flows.share[site]
    villages = ngettext("from {count} village", "from {count} villages", len(walks))
    return [
        stock_figure(scenario, flows.stock[site]),
        (_("People to expect"), number(flows.arrivals[site]), villages),
        (
            _("Share of a ration"),
            percent(flows.share[site], 0),
            _(
                "{supply} each",
                supply=words.weight(each, kg) if kg else supply(each, scenario),
            ),
        ),
        (_("Longest walk"), km(walks.max(initial=0)), _("one way")),
    ]
