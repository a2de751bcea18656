"""Make a store that holds every kind of kept thing, with an account of what is in it.

Run it with the code of the release whose stores must go on opening:

    python -m tests.ui.keeping.make_fixture tests/fixtures/kept-work-1.2.0
"""

import dataclasses
import gzip
import json
import shutil
import sys
import tempfile
from collections.abc import Mapping
from datetime import date
from pathlib import Path

import numpy as np
import pytest
import shapely

from reliefplan.model import Area, PinnedPlan
from reliefplan.model.register import Registration
from reliefplan.planning.routing import routed
from reliefplan.planning.updating import completed_round
from reliefplan.storage.bundled import bundled_key
from reliefplan.storage.kept_work.database import store_path
from reliefplan.ui import state
from reliefplan.ui.pages.data import open_drafts, update_drafts
from tests.maps import RIVER, ROAD, closed, layer, osm, scenario_at
from tests.readers.files import CLEAN, lines
from tests.ui.keeping.conftest import Tab
from tests.ui.keeping.planning import change, pin, retype, upload, use, with_own_area

# Schema 1 stored lists of over 40 items in another way.
LONG_LIST = lines(
    [
        ["id", "name", "population", "latitude", "longitude", "part"],
        *([n, f"Thiès {n}", 100 + n, 14 + n / 100, -16.5, "North"] for n in range(1, 43)),
        [43, "Uncounted", "many", 14.9, -16.5, "North"],
        [44, "Elsewhere", 50, 15, -16.5, "South"],
    ]
)
SITES = "id,name,capacity,latitude,longitude\nS1,School,900,14.8,-16.9\nS2,Clinic,700,14.85,-16.9\n"
WALKS = lines([["id", "S1", "S2"], *([n, 9, 14] for n in ("007", "012", "013", "020", "021", 105))])
ROADS = osm((ROAD, (0, 0), (4, 0)))


def described(value):
    """Return all of a value as JSON, with no help from the code that keeps it."""
    if isinstance(value, Area) and value.routes is None and (key := bundled_key(value)):
        return key
    if dataclasses.is_dataclass(value):
        names = [each.name for each in dataclasses.fields(value) if each.init]
        kept = [name for name in names if name[0] != "_" and name != "edition"]
        return {"fields": {name: described(getattr(value, name)) for name in kept}}
    if isinstance(value, Mapping):
        return [[key, described(each)] for key, each in value.items()]
    if isinstance(value, list | tuple):
        return [described(each) for each in value]
    if isinstance(value, date):
        return value.isoformat()
    if isinstance(value, np.ndarray):
        return value.tolist()
    return value.decode("latin-1") if isinstance(value, bytes) else value


def all_steps(new_tab, browser):
    """Return each area's work, from the present back to the last step. This undoes it all."""
    steps = {}
    for key in sorted(new_tab(browser).kept.entries):
        tab = new_tab(browser, area=key)
        steps[key] = [described(tab.kept.work(key))]
        while tab.kept.can_undo() and not tab.kept.news:
            with tab as kept:
                kept.undo()
            steps[key].append(described(tab.kept.work(key)))
        assert not tab.kept.failures and not tab.kept.news and not tab.kept.damaged_file
    return steps


def _bundled_area(tab):
    change(tab, aim="sized", max_walk_km=6, budget=61_000, currency="FCFA", ration_days=30)
    change(tab, ration=[("Rice", 450, 25)], stock_tonnes=20, cost_per_person_month=14)
    change(tab, registered=True, max_centre_people=900, max_days=2, start_date="2027-01-31")
    with tab:
        work = state.workspace()
        sites = [site.id for site in work.scenario.area.sites]
        plans = PinnedPlan("Stocked", sites[:2], (300, 450.5)), PinnedPlan("Plain", sites[2:3])
        register = (Registration("1", sites[1], 120),)
        plans += (PinnedPlan("Registered", sites[1:2], (100,), register),)
        work.scenario = dataclasses.replace(work.scenario, pinned=plans)
        state.pick(tuple(sites[1:3]), [10, 20.5], register)
    upload(tab, "waiting.csv")
    with tab:
        open_drafts.shown_draft().answer(
            **{"sheet": "2", "columns": {"population": ["C", "D"], "name": ""}, "crs": "28N"},
            **{"merge_rows": True, "blank_as_zero": True, "swap_coordinates": True},
            **{"household_size": 5.5, "site_sheet": "Sites", "site_columns": {"id": "A"}},
            **{"site_where": {"kind": "school"}, "swap_site_coordinates": True, "decimal": ","},
            **{"site_capacity": 800, "distance_sheet": "Walks", "encoding": "cp1252"},
            **{"share_in_need": 0.4, "join": {"pcode": "CODE"}, "accept_match": ("GM01",)},
            **{"boundary_where": {"district": "West"}, "far_km": 3.0, "add_far_places": True},
            skip_bad_rows=True,
        )


def _area_with_sites_and_distances(tab):
    upload(tab)
    upload(tab, "schools.csv", SITES, "sites")
    upload(tab, "walks.csv", WALKS, "distances")
    with tab:
        open_drafts.shown_draft().answer(distance_unit="min", walk_kmh=3)
    use(tab)
    change(tab, need=2, reach_km=9, must_open=["S1"], exclude=["S2"], max_centres=1, seed=4)
    pin(tab, "Mine")
    with tab:
        state.pick(("S1",))
        state.workspace().tiles, state.workspace().far_km = True, 3.0
    retype(tab, "7")


def _long_list(tab):
    upload(tab, "long.csv", LONG_LIST)
    with tab:
        open_drafts.shown_draft().answer(where={"part": ["North"]})
    retype(tab, "7")
    use(tab)
    with tab:
        state.pick(tuple(state.current_scenario().area.site_index))


def _routed_area(tab):
    with tab:
        scenario = routed(scenario_at((0, 0), (4, 0)), ROADS)
        state.adopt(closed(scenario, (shapely.Point(2, 0), {"name": "Bridge"})), as_new=True)
    with tab:
        open_drafts.take("roads", ROADS.name, ROADS.data)
        open_drafts.take("barriers", "rivers.geojson", layer((RIVER, (2, -1), (2, 1))).data)
        open_drafts.shown_draft().route(
            off_path_km=1.5,
            seasonal_streams_block=True,
            leave_out=("track",),
            walk_on=("rail",),
            kind_column="kind",
        )


def _updated_area(tab):
    with_own_area(tab, "january.csv")
    upload(tab, "february.csv", CLEAN.replace("1240", "1500"))
    with tab:
        draft = open_drafts.shown_draft()
        update_drafts.answer(draft, "villages", {"012": "012", "013": None})
    with tab:
        scenario, _losses = open_drafts.proposed(draft.attempt().reading.area)
        scenario = completed_round(scenario, PinnedPlan("", ("007",), (900,)))
        open_drafts.use_as_next_round(draft, scenario.with_way("add"))


def main(stem):
    with pytest.MonkeyPatch.context() as patch, tempfile.TemporaryDirectory() as folder:
        patch.setenv("RELIEFPLAN_KEEP", "1")
        patch.setenv("RELIEFPLAN_DATA", folder)

        def new_tab(browser="a", **address):
            return Tab(patch, browser, address)

        _bundled_area(new_tab(area="mbayene"))
        for work in _area_with_sites_and_distances, _long_list, _routed_area:
            work(new_tab(area="koul"))
            assert not state.visit().complaints
        _updated_area(new_tab("b"))
        shutil.copyfile(store_path(), f"{stem}.sqlite3")
        account = json.dumps({browser: all_steps(new_tab, browser) for browser in "ab"})
        Path(f"{stem}.json.gz").write_bytes(gzip.compress(account.encode("ascii"), mtime=0))


if __name__ == "__main__":
    main(sys.argv[1])
