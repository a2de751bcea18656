"""What every export draws on."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from reliefplan.aims import aim_behind, aim_of, judgement
from reliefplan.aims.definition import Ask, waiting
from reliefplan.aims.kept_centres import KeptPlan
from reliefplan.aims.offers import Offer
from reliefplan.aims.registered import unserved
from reliefplan.aims.settings_in_use import unstated_settings
from reliefplan.analysis.calendars import calendar_of
from reliefplan.analysis.closure_effects import cut_off
from reliefplan.analysis.loading import loading_of
from reliefplan.analysis.measures import Outcome
from reliefplan.language import N_, _
from reliefplan.model import Front, Scenario
from reliefplan.optimise.control import Control
from reliefplan.optimise.sizing import WalkCurve
from reliefplan.planning.usual_walk import is_default_walk_limit
from reliefplan.presentation.tables import area_tables, distribution_tables, plan_tables
from reliefplan.presentation.tables.register_tables import unserved_table
from reliefplan.presentation.tables.settings_table import settings_table
from reliefplan.presentation.tables.table import Column, Table
from reliefplan.presentation.text import amounts, field_text, sentences, words
from reliefplan.presentation.text.caveats import cautions, caveats
from reliefplan.presentation.text.claims import Claim
from reliefplan.presentation.text.scarcity import meaning_of_stock

TABLE_TITLES = {
    "summary": N_("Summary"),
    "centres": N_("Centres"),
    "villages": N_("Villages"),
    "flows": N_("Flows"),
    "front": N_("Front"),
    "assumptions": N_("Assumptions"),
    "rations": N_("Loading list"),
    "calendar": N_("Calendar"),
    "districts": N_("Districts"),
    "left-out": N_("Left out"),
    "no-centre": N_("No centre"),
    "cut-off": N_("Cut off"),
}
TABLES = tuple(TABLE_TITLES)


def tables_at_hand(scenario: Scenario) -> dict[str, bool]:
    """Say of each table that not every scenario has whether this one does."""
    return {
        "rations": distribution_tables.has_loading_list(scenario),
        "districts": bool(area_tables.district_levels(scenario.area)),
        "left-out": bool(scenario.area.left_out),
        "cut-off": any(which.any() for which in cut_off(scenario.area)),
    }


@dataclass(frozen=True)
class Report:
    outcome: Outcome
    front: Front | None
    curve: WalkCurve | None = None
    """For a sized plan, in place of the front."""
    offer: Offer | None = None
    centre_pages: bool = False
    ask: Ask = field(default_factory=lambda: waiting(Control()))
    changes: Sequence[str] = ()
    """Sentences on what changed since the last round, for the briefing and the summary."""

    @property
    def claim(self) -> Claim:
        """The badge, with its explanation. That of a picked plan names the limits it breaks."""
        claim = judgement.claim_of(self.outcome.scenario, self.outcome.plan, self.front)
        if self.outcome.plan.status != "evaluated":
            return claim
        notes = [*self.outcome.breaches, claim.explanation]
        if not isinstance(self.outcome.plan, KeptPlan):
            notes.insert(0, _("This plan was picked by hand."))
        return claim._replace(explanation=" ".join(filter(None, notes)))

    @property
    def advice(self) -> list[str]:
        outcome, offer = self.outcome, self.offer
        offered = "" if offer is None else offer.text
        if offer is not None and offer.settings:
            aim = aim_of(outcome.scenario.with_settings(**offer.settings))
            if aim is not aim_behind(outcome.plan):
                offered += " " + _("That is the plan “{aim}”.", aim=_(aim.name))
        stock = meaning_of_stock(outcome).text if outcome.scenario.has_amount else ""
        notes = offered, *judgement.warnings(outcome, self.ask), stock, judgement.remark(outcome)
        return list(filter(None, notes))

    @property
    def titles(self) -> dict[str, str]:
        """The tables that there is something in, by their names."""
        scenario = self.outcome.scenario
        flows = self.outcome.flows
        has_unserved = flows.register is not None and bool(flows.at_home.any())
        has_calendar = calendar_of(scenario, flows) is not None
        is_there = tables_at_hand(scenario) | {"no-centre": has_unserved, "calendar": has_calendar}
        titles = {
            name: _(title) for name, title in TABLE_TITLES.items() if is_there.get(name, True)
        }
        if flows.register is not None:
            titles["flows"] = _("Register")
        has_front = aim_behind(self.outcome.plan).has_front
        return titles if has_front else titles | {"front": _("Walks by centres")}

    def table(self, name: str) -> Table:
        outcome, scenario = self.outcome, self.outcome.scenario
        if name == "summary":
            return self._summary()
        if name == "front" and self.curve is not None:
            return plan_tables.walk_curve_table(self.curve)
        if name == "front":
            return plan_tables.front_table(scenario, self.front)
        if name == "assumptions":
            return self.assumptions(as_text=False)
        if name == "no-centre":
            return unserved_table(scenario, unserved(outcome, self.ask))
        if name == "cut-off":
            return area_tables.cut_off_table(scenario.area)
        if name == "left-out":
            return area_tables.left_out_table(scenario.area.left_out)
        makers: dict[str, Callable[[Outcome], Table]] = {
            "centres": plan_tables.centres_table,
            "villages": plan_tables.villages_table,
            "flows": plan_tables.flows_table,
            "rations": distribution_tables.loading_table,
            "calendar": distribution_tables.calendar_table,
            "districts": area_tables.districts_table,
        }
        return makers[name](outcome)

    def assumptions(self, *, as_text: bool) -> Table:
        scenario = self.outcome.scenario
        defaults = ["max_walk_km"] if is_default_walk_limit(scenario) else []
        return settings_table(scenario, unstated_settings(scenario), defaults, as_text=as_text)

    def to_read(self, name: str) -> tuple[Table, list[str]]:
        """Return a table as a screen or a page shows it, with the notes that go with it."""
        outcome, scenario = self.outcome, self.outcome.scenario
        if name == "rations":
            table = distribution_tables.loading_table_to_read(outcome)
            return table, field_text.loading_notes(outcome)
        if name == "calendar" and (calendar := calendar_of(scenario, outcome.flows)) is not None:
            table = distribution_tables.calendar_table_to_read(scenario, calendar)
            return table, field_text.calendar_notes(outcome)
        return self.table(name), []

    def sheet(self, name: str) -> Table:
        """Return a table as a spreadsheet holds it, where places come with their positions."""
        table, area = self.table(name), self.outcome.scenario.area
        if name == "villages" and area.has_positions:
            return plan_tables.with_positions(table, area.villages)
        if name == "centres" and area.has_positions:
            centres = [area.sites[site] for site in self.outcome.flows.open_sites]
            return plan_tables.with_positions(table, centres)
        return table

    def table_on_its_own(self, name: str) -> Table:
        """Return a table with a last column for what its reader must not miss, if there is any."""
        table, notes = self.sheet(name), cautions(self.outcome.scenario.area)
        if name == "summary" or not notes or not table.rows:
            return table
        first, *rest = table.rows
        rows = [(*first, " ".join(notes)), *((*row, None) for row in rest)]
        return Table([*table.columns, Column(_("Note"))], rows)

    def _summary(self) -> Table:
        scenario, plan, flows = self.outcome.scenario, self.outcome.plan, self.outcome.flows
        measures, has_front = self.outcome.measures, aim_behind(plan).has_front
        loading, calendar = loading_of(self.outcome), calendar_of(scenario, flows)
        stock, unit = float(loading.units.sum()), amounts.unit(scenario)
        scale, kg = amounts.supply_scale(scenario), scenario.kg_per_unit
        weight = stock * kg / 1000 if kg and not amounts.is_by_weight(scenario) else None
        notes = [*self.changes, *self.advice, *field_text.calendar_notes(self.outcome)]
        notes += [*field_text.loading_notes(self.outcome), *caveats(scenario.area)]
        rows = [
            (_("Area"), "", scenario.area.name),
            (_("Plan"), "", sentences.recommendation(self.outcome)),
            (_("Status"), "", self.claim.explanation),
            (_("Aim"), "", None if plan.status == "evaluated" else _(aim_behind(plan).name)),
            (_("Budget"), scenario.labels.currency, scenario.budget),
            (
                _("Cost"),
                scenario.labels.currency,
                plan.cost if amounts.shows_money(scenario) else None,
            ),
            (_("Centres"), "", len(plan.open)),
            (_("Total need"), unit, scale * flows.problem.total_need),
            (_("Need met"), "%", 100 * measures.need_met),
            (_("Uncovered need"), unit, scale * plan.uncovered),
            (_("Lower bound"), unit, scale * plan.lower_bound if has_front else None),
            (_("Stock to send"), unit, scale * stock),
            (_("Stock to send"), "t", weight),
            (_("Truckloads"), "", None if loading.truckloads is None else loading.truckloads.sum()),
            (_("Days of distribution"), "", None if calendar is None else calendar.days),
            (_("Unused supply"), unit, scale * flows.unused),
            (_("Get nothing"), _("people"), measures.people_with_nothing),
            (_("Under half a ration"), _("people"), measures.people_under_half_ration),
            (
                _("Walk over {distance}", distance=words.km(measures.far_km)),
                _("people"),
                measures.everyone.people_far,
            ),
            (_("Mean walk"), "km", measures.everyone.mean_km),
            (_("Longest walk"), "km", measures.everyone.longest_km),
            (_("Worst-served village"), "%", 100 * measures.worst_share),
            (_("Front"), "", sentences.front_summary(scenario, self.front) if self.front else None),
            *((_("Note"), "", note) for note in dict.fromkeys(notes)),
        ]
        return Table(
            [Column(_("Measure")), Column(_("Value"), "amount")],
            [(words.with_unit(*name), value) for *name, value in rows if value is not None],
        )
