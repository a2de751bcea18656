"""What every export draws on."""

from dataclasses import dataclass

from reliefplan.aims import aim_behind, judgement
from reliefplan.aims.settings_in_use import idle_settings
from reliefplan.analysis.measures import Outcome
from reliefplan.language import N_, _
from reliefplan.model import Front, Scenario
from reliefplan.optimise.sizing import WalkCurve
from reliefplan.presentation.tables import area_tables, plan_tables
from reliefplan.presentation.tables.distribution_tables import rations_table
from reliefplan.presentation.tables.settings_table import settings_table
from reliefplan.presentation.tables.table import Column, Table
from reliefplan.presentation.text import advice, sentences, words
from reliefplan.presentation.text.caveats import cautions, caveats

TABLE_TITLES = {
    "summary": N_("Summary"),
    "centres": N_("Centres"),
    "villages": N_("Villages"),
    "flows": N_("Flows"),
    "front": N_("Front"),
    "assumptions": N_("Assumptions"),
    "rations": N_("Rations"),
    "districts": N_("Districts"),
    "left-out": N_("Left out"),
}
TABLES = tuple(TABLE_TITLES)


def tables_at_hand(scenario: Scenario) -> dict[str, bool]:
    """Say of each table that not every scenario has whether this one does."""
    return {
        "rations": scenario.labels.ration_days is not None,
        "districts": bool(area_tables.district_levels(scenario.area)),
        "left-out": bool(scenario.area.left_out),
    }


@dataclass(frozen=True)
class Report:
    outcome: Outcome
    front: Front | None
    curve: WalkCurve | None = None
    """For a sized plan, in place of the front."""
    balanced: Outcome | None = None
    """What the balanced plan would give, if this is the front's plan."""
    centre_pages: bool = False

    @property
    def proof(self) -> str:
        """Say whether the plan is proven best, or how it stands if it was picked."""
        said = judgement.claim_of(self.outcome.scenario, self.outcome.plan, self.front).explanation
        if self.outcome.plan.status != "evaluated":
            return said
        notes = [_("This plan was picked by hand."), *self.outcome.breaches, said]
        return " ".join(filter(None, notes))

    @property
    def advice(self) -> list[str]:
        kinder = advice.kinder_plan(self.outcome, self.balanced)
        if kinder:
            kinder += " " + _("That is the balanced plan.")
        notes = kinder, judgement.remark(self.outcome), *judgement.warnings(self.outcome)
        return list(filter(None, notes))

    @property
    def titles(self) -> dict[str, str]:
        """The tables that there is something in, by their names."""
        scenario = self.outcome.scenario
        is_there = tables_at_hand(scenario)
        titles = {
            name: _(title) for name, title in TABLE_TITLES.items() if is_there.get(name, True)
        }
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
            return settings_table(scenario, idle_settings(scenario), as_text=False)
        if name == "left-out":
            return area_tables.left_out_table(scenario.area.left_out)
        return {
            "centres": plan_tables.centres_table,
            "villages": plan_tables.villages_table,
            "flows": plan_tables.flows_table,
            "rations": rations_table,
            "districts": area_tables.districts_table,
        }[name](outcome)

    def table_on_its_own(self, name: str) -> Table:
        """Return a table with a last column for what its reader must not miss, if there is any."""
        table, notes = self.table(name), cautions(self.outcome.scenario.area)
        if name == "summary" or not notes or not table.rows:
            return table
        first, *rest = table.rows
        rows = [(*first, " ".join(notes)), *((*row, None) for row in rest)]
        return Table([*table.columns, Column(_("Note"))], rows)

    def _summary(self) -> Table:
        scenario, plan, flows = self.outcome.scenario, self.outcome.plan, self.outcome.flows
        measures = self.outcome.measures
        stock, unit = float(flows.stock.sum()), words.unit(scenario)
        weight = stock * scenario.kg_per_unit / 1000 if scenario.kg_per_unit else None
        rows = [
            (_("Area"), "", scenario.area.name),
            (_("Plan"), "", sentences.recommendation(self.outcome)),
            (_("Status"), "", self.proof),
            (_("Aim"), "", None if plan.status == "evaluated" else _(aim_behind(plan).name)),
            (_("Budget"), scenario.labels.currency, scenario.budget),
            (_("Cost"), scenario.labels.currency, plan.cost),
            (_("Centres"), "", len(plan.open)),
            (_("Total need"), unit, flows.problem.total_need),
            (_("Need met"), "%", 100 * measures.need_met),
            (_("Uncovered need"), unit, plan.uncovered),
            (_("Lower bound"), unit, plan.lower_bound),
            (_("Stock to send"), unit, stock),
            (_("Stock to send"), "t", weight),
            (_("Unused supply"), unit, flows.unused),
            (_("Stay home"), _("people"), measures.people_at_home),
            (_("Under half a ration"), _("people"), measures.people_under_half_ration),
            (
                _("Walk over {distance}", distance=words.km(measures.far_km)),
                _("people"),
                measures.people_walking_far,
            ),
            (_("Mean walk"), "km", measures.mean_walk_km),
            (_("Longest walk"), "km", measures.longest_walk_km),
            (_("Worst-served village"), "%", 100 * measures.worst_share),
            (_("Front"), "", sentences.front_summary(scenario, self.front) if self.front else None),
            *(
                (_("Note"), "", note)
                for note in dict.fromkeys([*self.advice, *caveats(scenario.area)])
            ),
        ]
        return Table(
            [Column(_("Measure")), Column(_("Value"), "amount")],
            [(words.with_unit(*name), value) for *name, value in rows if value is not None],
        )
