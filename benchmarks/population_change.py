"""Check the stress test against a real later round of a list of displacement sites."""

import argparse
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

import reliefplan
from reliefplan import Area, Control, Scenario, Site, Village
from reliefplan.analysis.evaluation import flows_of
from reliefplan.analysis.stress import USUAL_DRAWS, USUAL_ERROR, Recounting, stress_plan
from reliefplan.model.area import DistrictColumn

_LEAST_SITES_IN_A_ZONE = 10


def matched(earlier: Path, later: Path) -> pd.DataFrame:
    """Return the sites of both rounds, with their people `individuals` and `later`."""
    before, after = (
        pd.read_csv(path, encoding="utf-8")
        .dropna(subset=["site_id", "individuals"])
        .drop_duplicates("site_id")
        for path in (earlier, later)
    )
    both = before.merge(after[["site_id", "individuals"]], on="site_id", suffixes=("", "_later"))
    both = both.rename(columns={"individuals_later": "later"})
    return both[both.individuals > 0].dropna(subset=["latitude", "longitude"])


def zone_scenario(sites: pd.DataFrame) -> Scenario:
    """Return a sized plan's scenario, with all the stock that the earlier round needs."""
    villages = [
        Village(row.site_id, "", row.individuals, row.latitude, row.longitude)
        for row in sites.itertuples()
    ]
    districts = [DistrictColumn("woreda", tuple(sites.woreda.astype(str)))]
    area = Area("", villages, [Site.in_village(each) for each in villages], districts=districts)
    return Scenario(area).with_settings(aim="sized", registered=True)


def check(earlier: Path, later: Path) -> Iterator[str]:
    """In each zone, plan for the earlier round, and see whether the reserve covers the later."""
    sites = matched(earlier, later)
    ratios = np.percentile(sites.later / sites.individuals, [5, 10, 25, 50, 75, 90, 95])
    yield f"{len(sites):,} sites are in both rounds. Later over earlier people, at the 5th, 10th,"
    yield f"25th, 50th, 75th, 90th and 95th percentile: {', '.join(f'{r:.2f}' for r in ratios)}"
    passed, zones = {"displacement": 0, "even": 0}, 0
    for _name, zone in sites.groupby(["region", "zone"]):
        if len(zone) < _LEAST_SITES_IN_A_ZONE:
            continue
        scenario, zones = zone_scenario(zone), zones + 1
        plan = reliefplan.plan_for_budget(scenario)
        flows = flows_of(scenario, plan)
        real = Recounting(flows, scenario.solving)(zone.later.to_numpy(float)).shortfall
        for drift in passed:
            stress = stress_plan(
                flows, scenario.solving, USUAL_ERROR, USUAL_DRAWS, 0, Control(), drift
            )
            passed[drift] += real > stress.reserve
    yield f"Of {zones} zones, about {zones / 10:.0f} should pass a reserve for nine draws in ten."
    for drift, count in passed.items():
        yield f"  {drift}: the real shortfall passed it in {count}"


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks.population_change", description=__doc__)
    columns = "site_id, region, zone, woreda, latitude, longitude and individuals"
    parser.add_argument("earlier", type=Path, help=f"a CSV file with {columns}")
    parser.add_argument("later", type=Path, help="the same, some months on")
    arguments = parser.parse_args()
    for line in check(arguments.earlier, arguments.later):
        print(line)


if __name__ == "__main__":
    main()
