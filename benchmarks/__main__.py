"""Measure the solver beside its peers. All rows take about 30 minutes."""

from benchmarks import balanced, communes, regions, registered
from benchmarks.command_line import Rows, parser_for, run_rows

ROWS: Rows = {
    "one-plan": communes.one_plan,
    "koul-front": communes.koul_front,
    "proofs": communes.proofs,
    "short-search": communes.short_search,
    "koul-all": communes.koul_all,
    "one-budget": regions.one_budget,
    "balanced-communes": balanced.balanced_communes,
    "balanced-region": balanced.balanced_region,
    "registered-communes": registered.communes_at_a_glance,
    "region": regions.region,
    "growth": regions.growth,
}


if __name__ == "__main__":
    run_rows(parser_for("benchmarks", __doc__, ROWS), ROWS)
