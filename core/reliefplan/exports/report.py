"""What every export draws on."""

from dataclasses import dataclass

from reliefplan.analysis.evaluation import standing
from reliefplan.analysis.measures import Outcome
from reliefplan.language import N_, _
from reliefplan.model import Front
from reliefplan.model.values import Lines
from reliefplan.presentation.tables import plan_tables
from reliefplan.presentation.tables.settings_table import settings_table
from reliefplan.presentation.tables.table import Column, Table
from reliefplan.presentation.text import sentences, words
from reliefplan.presentation.text.caveats import caveats

TABLE_TITLES = {
    "summary": N_("Summary"),
    "centres": N_("Centres"),
    "villages": N_("Villages"),
    "flows": N_("Flows"),
    "front": N_("Front"),
    "assumptions": N_("Assumptions"),
}
TABLES = tuple(TABLE_TITLES)


@dataclass(frozen=True)
class Report:
    outcome: Outcome
    front: Front | None
    context: Lines = ()

    @property
    def proof(self) -> str:
        """Say whether the plan is proven best, or how it stands if it was picked."""
        scenario, plan = self.outcome.scenario, self.outcome.plan
        if plan.status != "evaluated":
            return sentences.certainty(scenario, plan)
        notes = [_("This plan was picked by hand."), *self.outcome.breaches]
        if self.front is not None:
            notes.append(
                sentences.verdict(scenario, standing(self.front, plan.cost, plan.uncovered))
            )
        return " ".join(notes)

    def table(self, name: str) -> Table:
        outcome = self.outcome
        if name == "summary":
            return self._summary()
        if name == "front":
            return plan_tables.front_table(outcome.scenario, self.front)
        if name == "assumptions":
            return settings_table(outcome.scenario, as_text=False)
        return {
            "centres": plan_tables.centres_table,
            "villages": plan_tables.villages_table,
            "flows": plan_tables.flows_table,
        }[name](outcome)

    def _summary(self) -> Table:
        scenario, plan, flows = self.outcome.scenario, self.outcome.plan, self.outcome.flows
        measures, labels = self.outcome.measures, scenario.labels
        stock, unit = float(flows.stock.sum()), words.unit(labels)
        weight = stock * labels.kg_per_unit / 1000 if labels.kg_per_unit else None
        rows = [
            (_("Area"), "", scenario.area.name),
            (_("Plan"), "", sentences.recommendation(self.outcome)),
            (_("Status"), "", self.proof),
            (_("Budget"), labels.currency, scenario.budget),
            (_("Cost"), labels.currency, plan.cost),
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
            (_("Front"), "", sentences.front_summary(scenario, self.front) if self.front else None),
            *((_("Note"), "", note) for note in caveats(scenario.area)),
        ]
        return Table(
            [Column(_("Measure")), Column(_("Value"), "amount")],
            [(words.with_unit(*name), value) for *name, value in rows if value is not None],
        )
