"""Small named scenarios that several tests share."""

from pathlib import Path

import numpy as np

import reliefplan
from reliefplan import Area, Scenario, Site, Village

EXAMPLES = Path(__file__).parents[1] / "data" / "examples"
MESSY = Path(__file__).with_name("fixtures") / "messy"
AWKWARD_FILE = MESSY / "names-stay-text.csv"
AWKWARD_NAMES = [
    line.split(",")[1] for line in AWKWARD_FILE.read_text(encoding="utf-8-sig").splitlines()[1:]
]


def bundled(name, **settings):
    return reliefplan.load(name).with_settings(**settings)


def three_villages(**settings):
    """Small enough to work by hand. With a reach of 20 km and only the depot open:

    The depot's 160 rations draw all 100 from Home and all 60 from Near. Those from Far, 15 km
    off, keep coming until a share is down to 15/20, that is until 213.33 have come: 53.33 of
    them, while 146.67 stay home.
    """
    villages = [Village("h", "Home", 100), Village("n", "Near", 60), Village("f", "Far", 200)]
    sites = [Site("depot", "Depot", capacity=160), Site("outpost", "Outpost", capacity=80)]
    distances = np.array([[0, 30], [5, 30], [15, 1]])
    return Scenario(Area("Three", villages, sites, distances)).with_settings(
        reach_km=20, **settings
    )


def one_site():
    village = Village("1", "Only", 500, 14.8, -16.9)
    return Scenario(Area("One", [village], [Site.in_village(village)]))


def awkward_names(**settings):
    """Every village is a centre, so that every name shows everywhere."""
    scenario = reliefplan.load(AWKWARD_FILE)
    return scenario.with_settings(capacity_factor=1, budget=120_000, **settings)
