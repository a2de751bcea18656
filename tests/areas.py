"""Seeded random areas, from ordinary ones to the most awkward."""

import numpy as np

from reliefplan.model import Area, Assumptions, Limits, Problem, Site, Village

KINDS = (
    "ordinary",
    "whole-number ties",
    "villages at one spot",
    "some without people",
    "nobody at all",
    "some without capacity",
    "no capacity at all",
    "missing routes",
    "no route at all",
    "one village",
    "one to a million",
    "separate sites",
)


def random_problem(seed, kind="ordinary", villages=12, sites=8, **assumptions):
    """Return a problem of one of the KINDS, in which the first villages are the sites."""
    assert kind in KINDS
    rng = np.random.default_rng([seed, KINDS.index(kind)])
    if kind == "one village":
        villages = sites = 1
    spots = rng.uniform(0, rng.choice([8, 20, 50]), (villages, 2))
    people = np.ceil(rng.lognormal(5.5, 0.9, villages))
    capacity = [None] * sites
    if kind == "villages at one spot":
        spots = spots[rng.integers(0, max(1, villages // 3), villages)]
    km = np.linalg.norm(spots[:, None] - spots[None, :sites], axis=2)

    if kind == "whole-number ties":
        km = rng.integers(0, 7, km.shape) * 3.0
        people = rng.integers(1, 4, villages) * 60.0
        assumptions = {"reach_km": 12, "capacity_factor": int(rng.integers(1, 4)), **assumptions}
    elif kind == "some without people":
        people[rng.random(villages) < 0.4] = 0
    elif kind == "nobody at all":
        people[:], capacity = 0, rng.integers(1, 500, sites)
    elif kind == "some without capacity":
        capacity = [0 if rng.random() < 0.4 else None for _ in range(sites)]
    elif kind == "no capacity at all":
        capacity = [0] * sites
    elif kind == "missing routes":
        km[rng.random(km.shape) < 0.5] = np.inf
    elif kind == "no route at all":
        km[:] = np.inf
    elif kind == "one to a million":
        people = rng.permutation(np.round(np.append([1, 1e6], 1e6 ** rng.random(villages - 2))))
    elif kind == "separate sites":
        km = rng.uniform(0, 30, km.shape)
        people, capacity = rng.uniform(10, 900, villages), rng.uniform(50, 2500, sites)
        assumptions = {"need": rng.uniform(0.5, 2), **assumptions}

    area = Area(
        f"{kind} {seed}",
        [Village(f"V{k}", f"Village {k}", people[k]) for k in range(villages)],
        [Site(f"V{j}", f"Site {j}", capacity=capacity[j], village=f"V{j}") for j in range(sites)],
        km,
    )
    return Problem(area, Assumptions(**assumptions))


def with_own_costs(problem, seed):
    """Return the problem with a price for each site that has nothing to do with its capacity."""
    rng, area = np.random.default_rng(seed), problem.area
    sites = [
        Site(site.id, site.name, None, None, site.capacity, cost, site.village)
        for site, cost in zip(area.sites, rng.integers(0, 40, len(area.sites)) * 0.1, strict=True)
    ]
    return Problem(Area(area.name, area.villages, sites, area.distances_km), problem.assumptions)


def random_limits(problem, seed):
    """Return limits that allow some plan, each of them set about half of the time."""
    rng = np.random.default_rng(seed)
    ids, capacity = np.array(list(problem.area.site_index)), problem.capacity
    kept, *others = rng.permutation(len(ids))
    limits = {
        "max_centre_capacity": max(capacity[kept], np.quantile(capacity, 0.8)),
        "max_centres": int(rng.integers(1, len(ids) // 2 + 2)),
        "must_open": (ids[kept],),
        "exclude": tuple(ids[others[:2]]),
        "max_total_capacity": capacity[kept] + rng.uniform(0.1, 0.6) * capacity.sum(),
    }
    return Limits(**{name: value for name, value in limits.items() if rng.random() < 0.5})
