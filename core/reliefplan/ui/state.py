"""What one visitor has set up. The scenario is the one source of truth; widgets only show it."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import streamlit as st

from reliefplan.analysis.measures import FAR_KM
from reliefplan.language import set_language
from reliefplan.model import ReliefplanError, Scenario
from reliefplan.model.values import Lines, checked_stocks
from reliefplan.storage.bundled import bundled_area
from reliefplan.ui.budgets import starting_budget

OWN = "own"
"""The key of the visitor's own area, beside those of the bundled ones."""


@dataclass
class Workspace:
    """The work on one area. It is kept while the visitor looks at another."""

    scenario: Scenario
    tiles: bool
    context: Lines = ()
    picked: tuple[str, ...] = ()
    picked_stocks: tuple[float, ...] | None = None
    """If the picked plan came with its stocks, as a pinned sized plan does: one for each site."""
    showing_picked: bool = False
    far_km: float = FAR_KM


@dataclass
class Visit:
    language: str = "en"
    area_key: str = "koul"
    workspaces: dict[str, Workspace] = field(default_factory=dict)
    complaints: list[str] = field(default_factory=list)
    """Why the last change was refused, to be shown once."""
    tour_step: int = 0
    tour_guess: tuple[str, ...] = ()


def visit() -> Visit:
    if "visit" not in st.session_state:
        st.session_state["visit"] = Visit()
    current: Visit = st.session_state["visit"]
    # Callbacks and fragments run without the shell, and all of them come through here.
    set_language(current.language)
    return current


def workspace() -> Workspace:
    current = visit()
    if current.area_key not in current.workspaces:
        scenario = _ready_to_plan(Scenario(bundled_area(current.area_key)))
        current.workspaces[current.area_key] = Workspace(scenario, tiles=True)
    return current.workspaces[current.area_key]


def current_scenario() -> Scenario:
    return workspace().scenario


def own_scenario() -> Scenario | None:
    own = visit().workspaces.get(OWN)
    return own.scenario if own else None


def adopt(scenario: Scenario) -> None:
    """Make a scenario the visitor's own area, and the current one."""
    current = visit()
    # Tiles start off, since asking for them tells the tile server where the area is.
    fresh = Workspace(_ready_to_plan(scenario), tiles=False)
    if (before := current.workspaces.get(OWN)) is not None:
        picked = tuple(site for site in before.picked if site in scenario.area.site_index)
        fresh = replace(fresh, context=before.context, picked=picked, far_km=before.far_km)
    current.workspaces[OWN] = fresh
    current.area_key = OWN


def _ready_to_plan(scenario: Scenario) -> Scenario:
    if scenario.area.sites_without_capacity:
        scenario = scenario.with_settings(aim="sized")
    if scenario.budget is not None:
        return scenario
    return scenario.with_settings(budget=starting_budget(scenario))


def change(**settings: Any) -> None:
    """Change settings of the current scenario, or keep it and say why not."""
    work = workspace()
    try:
        work.scenario = work.scenario.with_settings(**settings)
    except ReliefplanError as error:
        visit().complaints.append(str(error))
        return
    if "budget" in settings or "aim" in settings:
        work.showing_picked = False


def pick(sites: tuple[str, ...], stocks: Sequence[float] | None = None) -> None:
    """Show a plan of the visitor's own. Raises InputError if the stocks do not fit the sites."""
    work = workspace()
    by_site = dict(zip(sites, checked_stocks(sites, stocks), strict=True)) if stocks else None
    work.picked = tuple(site for site in work.scenario.area.site_index if site in set(sites))
    work.picked_stocks = tuple(by_site[site] for site in work.picked) if by_site else None
    work.showing_picked = bool(work.picked)


def set_site_rule(site: str, rule: str) -> None:
    """Make a site "free", "must" or "excluded"."""
    limits = current_scenario().limits
    change(
        must_open=[*set(limits.must_open) - {site}, *[site] * (rule == "must")],
        exclude=[*set(limits.exclude) - {site}, *[site] * (rule == "excluded")],
    )
    workspace().showing_picked = False
