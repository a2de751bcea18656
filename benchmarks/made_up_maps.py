"""Made-up street grids as OpenStreetMap files, and places on them."""

from pathlib import Path

import numpy as np
import osmium

from reliefplan.model import Area, Scenario, Site, Village
from reliefplan.readers.paths.pbf_blocks import blocks, checked_contents

KM_PER_DEGREE = 111.2
NODES_PER_KM2 = 150
"""A million nodes then cover 6,700 km², as the Thiès region does."""


def side_km(nodes: int) -> float:
    return float(np.sqrt(nodes / NODES_PER_KM2))


def write_grid(path: Path, nodes: int, bends: int, west: float = 30, first_id: int = 1) -> None:
    """Write about this many nodes: a bent grid, with `bends` nodes between junctions."""
    random = np.random.default_rng(0)
    count = round(np.sqrt(nodes / (1 + 2 * bends)))
    junction = np.arange(count**2).reshape(count, count)
    spots = np.argwhere(junction >= 0) + random.uniform(-0.3, 0.3, (count**2, 2))
    streets = np.vstack(
        [np.column_stack([g[:-1].ravel(), g[1:].ravel()]) for g in (junction, junction.T)]
    )
    streets = streets[random.random(len(streets)) < 0.95]
    shares = np.arange(1, bends + 1)[:, None] / (bends + 1)
    between = spots[streets[:, :1]] * (1 - shares) + spots[streets[:, 1:]] * shares
    between += random.normal(0, 0.03, between.shape)
    inner = count**2 + np.arange(len(streets) * bends).reshape(len(streets), bends)
    ways = first_id + np.hstack([streets[:, :1], inner, streets[:, 1:]])
    points = np.vstack([spots, between.reshape(-1, 2)]) * side_km(nodes) / count / KM_PER_DEGREE
    lines = [f"n{n} x{west + x:.7f} y{y:.7f}" for n, (x, y) in enumerate(points.tolist(), first_id)]
    for number, way in enumerate(ways.tolist(), first_id):
        lines.append(f"w{number} Thighway=track Nn{',n'.join(map(str, way))}")
    text = osmium.io.FileBuffer("\n".join([*lines, ""]).encode("ascii"), "opl")
    with osmium.SimpleWriter(path, overwrite=True) as writer, osmium.io.Reader(text) as reader:
        osmium.apply(reader, writer)


def write_padded(path: Path, near: Path, far: Path, megabytes: int) -> None:
    """Write an extract of this size: one grid, and the blocks of a far one over and over."""
    with near.open("rb") as file:
        header = next(checked_contents(file))[1]
    parts = []
    for source, times in (near, 1), (far, megabytes * 2**20 // far.stat().st_size):
        with source.open("rb") as file:
            parts += [(not b.nodes, b.file[len(header) :], times) for b in blocks(file)]
    with path.open("wb") as file:
        file.write(header)
        for _is_ways, content, times in sorted(parts, key=lambda part: part[0]):
            file.writelines([content] * times)


def places_on_grid(villages: int, sites: int, km: float) -> Scenario:
    spots = np.random.default_rng(1).uniform(0, km / KM_PER_DEGREE, (villages, 2)).tolist()
    made = [Village(str(n), "", 500, y, 30 + x) for n, (x, y) in enumerate(spots)]
    return Scenario(Area("Made up", made, [Site.in_village(each) for each in made[:sites]]))
