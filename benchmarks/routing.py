"""Routing, from file to table. Run `python -m benchmarks.routing`; it takes some minutes."""

import argparse
import csv
import multiprocessing
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor, wait
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
import osmium
import psutil

import reliefplan
from benchmarks.made_up_maps import places_on_grid, side_km, write_grid, write_padded
from reliefplan.model import Scenario
from reliefplan.model.area import positions
from reliefplan.model.closures import Closure, Closures
from reliefplan.model.routes import RoutingOptions
from reliefplan.model.values import Floats
from reliefplan.optimise.control import Control
from reliefplan.planning.routing import routed, with_closures
from reliefplan.storage.scenario_file import scenario_from_json, scenario_to_json
from reliefplan.walks import walks_of
from reliefplan.walks.routed_range import range_to_route_km
from reliefplan.walks.straight_lines import straight_km

ON_PATHS = RoutingOptions(off_path_km=0)
MILLION = 1_000_000


def our_table(scenario: Scenario, roads: Path, options: RoutingOptions = ON_PATHS) -> Floats:
    walks = walks_of(routed(scenario, roads, options=options).problem)
    return walks.to_sites(np.arange(len(scenario.area.sites)))


def osmnx_table(scenario: Scenario, roads: Path) -> Floats:
    """Route as osmnx's examples do: from the nearest junctions, here only as far as we do."""
    import networkx
    import osmnx
    from pyproj import Transformer

    graph = osmnx.project_graph(osmnx.graph_from_xml(roads, bidirectional=True, retain_all=True))
    flat = Transformer.from_crs("EPSG:4326", graph.graph["crs"])
    villages, sites = (
        osmnx.nearest_nodes(graph, *flat.transform(*positions(places).T))
        for places in (scenario.area.villages, scenario.area.sites)
    )
    most, columns = 1000 * range_to_route_km(scenario), []
    for site in sites:
        metres = networkx.single_source_dijkstra_path_length(graph, site, most, "length")
        columns.append([metres.get(village, np.inf) / 1000 for village in villages])
    return np.array(columns).T


def cpu_seconds(work: Callable[..., Any], *arguments: Any) -> float:
    started = time.process_time()
    work(*arguments)
    return time.process_time() - started


def beside_osmnx(title: str, scenario: Scenario, extract: Path, folder: Path) -> None:
    """osmnx reads only XML, and takes every way for a road, so it gets only the roads."""
    import osmnx  # noqa: F401 (loading is not timed)

    roads = folder / "roads.osm"
    with osmium.BackReferenceWriter(roads, extract, overwrite=True) as writer:
        ways = osmium.FileProcessor(extract, osmium.osm.WAY)
        for way in ways.with_filter(osmium.filter.KeyFilter("highway")):
            writer.add(way)
    ours, same = (
        min(cpu_seconds(our_table, scenario, f) for _ in range(2)) for f in (extract, roads)
    )
    theirs = cpu_seconds(osmnx_table, scenario, roads)
    print(
        f"{title}: osmnx {theirs:.1f} s; ours {same:.2f} s from the same XML ({theirs / same:.1f} "
        f"times as fast), {ours:.2f} s from the whole .osm.pbf ({theirs / ours:.1f} times)"
    )


def agreement(scenario: Scenario, extract: Path, routers: Path) -> None:
    with routers.open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file))
    villages = [scenario.area.village_index[row["from"]] for row in rows]
    sites = [scenario.area.site_index[row["to"]] for row in rows]
    places = positions(scenario.area.villages)[villages], positions(scenario.area.sites)[sites]
    straight = straight_km(*places)
    for options in RoutingOptions(), ON_PATHS:
        ours = our_table(scenario, extract, options)[villages, sites]
        for heading in (each for each in rows[0] if each.endswith("_km")):
            theirs = np.array([float(row[heading]) for row in rows])
            off, is_detour = np.abs(ours / theirs - 1), theirs > 2 * straight
            print(
                f"Off path {options.off_path_km} km, against {heading}: {(off <= 0.02).mean():.1%} "
                f"of {len(rows):,} within 2%, {(off <= 0.1).mean():.1%} within 10%, "
                f"worst {off.max():.1%}; {(ours >= 0.9 * theirs)[is_detour].sum()} of "
                f"{is_detour.sum()} real detours kept"
            )


def route_and_keep(roads: Path, villages: int, sites: int, km: float) -> str:
    started, cpu_started = time.perf_counter(), time.process_time()
    scenario = routed(places_on_grid(villages, sites, km), roads)
    seconds, cpu = time.perf_counter() - started, time.process_time() - cpu_started
    saved = scenario_to_json(scenario).encode("utf-8")
    routes = scenario_from_json(saved, "saved.json").area.routes
    assert routes is not None and routes == scenario.area.routes
    latitude, longitude = routes.roads.lines[0][0]
    cpu_closing = cpu_seconds(
        with_closures, scenario, Closures((Closure.at("", latitude, longitude),)), Control()
    )
    return (
        f"{seconds:.1f} s ({cpu:.1f} s of CPU), {len(routes.walk_metres):,} walks, "
        f"a scenario of {len(saved) / 2**20:.1f} MB, "
        f"a closure in {cpu_closing / cpu:.1f} times that CPU"
    )


def measure(title: str, *arguments: Any) -> None:
    """Route in a new process, so that its peak memory is its own."""
    peak = 0
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        result = pool.submit(route_and_keep, *arguments)
        while not wait([result], 0.02).done:
            with suppress(psutil.Error):
                peak = max(peak, *(p.memory_info().rss for p in psutil.Process().children()))
    print(f"{title}: {result.result()}, {peak / 2**20:,.0f} MB of memory", flush=True)


def peers(folder: Path, given: argparse.Namespace) -> None:
    write_grid(grid := folder / "grid.osm.pbf", 100_000, bends=8)
    beside_osmnx(
        "100,000 nodes, 135 × 135", places_on_grid(135, 135, side_km(100_000)), grid, folder
    )
    if given.extract and given.villages:
        scenario = reliefplan.load(given.villages)
        beside_osmnx(given.extract.name, scenario, given.extract, folder)
        if given.routers:
            agreement(scenario, given.extract, given.routers)


def growth(folder: Path, _given: argparse.Namespace) -> None:
    for nodes in 100_000, 316_000, MILLION:
        write_grid(grid := folder / "grid.osm.pbf", nodes, bends=4)
        places = round(1351 * nodes / MILLION)
        measure(f"{nodes:,} nodes, {places:,} × {places:,}", grid, places, places, side_km(nodes))


def largest(folder: Path, _given: argparse.Namespace) -> None:
    write_grid(grid := folder / "grid.osm.pbf", MILLION, bends=12)
    measure("A million nodes, 20,000 × 5,000", grid, 20_000, 5_000, side_km(MILLION))


def junctions(folder: Path, _given: argparse.Namespace) -> None:
    write_grid(grid := folder / "grid.osm.pbf", MILLION, bends=0)
    measure("A million nodes, all junctions, 1,351 × 1,351", grid, 1351, 1351, side_km(MILLION))


def country(folder: Path, given: argparse.Namespace) -> None:
    near, far, whole = (folder / f"{name}.osm.pbf" for name in ("near", "far", "country"))
    write_grid(near, 100_000, bends=4)
    write_grid(far, 300_000, bends=4, west=40, first_id=MILLION)
    write_padded(whole, near, far, given.megabytes)
    measure(f"An extract of {given.megabytes:,} MB, 135 × 135", whole, 135, 135, side_km(100_000))


ROWS = {row.__name__: row for row in (peers, growth, largest, junctions, country)}


def main() -> None:
    parser = argparse.ArgumentParser("python -m benchmarks.routing", description=__doc__)
    parser.add_argument("rows", nargs="*", help=f"any of {', '.join(ROWS)}; all by default")
    parser.add_argument("--extract", type=Path, help="a real .osm.pbf to route beside osmnx")
    parser.add_argument("--villages", type=Path, help="a village list that lies on it")
    parser.add_argument("--routers", type=Path, help="CSV of from, to and columns such as osrm_km")
    parser.add_argument("--megabytes", type=int, default=200, help="the size of the country row")
    given = parser.parse_args()
    if unknown := [name for name in given.rows if name not in ROWS]:
        parser.error(f"no such row: {', '.join(unknown)}")
    with tempfile.TemporaryDirectory() as folder:
        for name in given.rows or ROWS:
            ROWS[name](Path(folder), given)


if __name__ == "__main__":
    main()
