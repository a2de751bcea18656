"""What one visitor has set up. The scenario is the one source of truth; widgets only show it."""

import secrets
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import streamlit as st

from reliefplan.aims import SIZED, aim_of
from reliefplan.analysis.measures import FAR_KM
from reliefplan.language import set_language
from reliefplan.model import ReliefplanError, Scenario
from reliefplan.model.register import Register, checked_register
from reliefplan.model.values import checked_stocks
from reliefplan.planning.bundled_results import as_it_opens
from reliefplan.planning.usual_walk import walk_limit_to_keep
from reliefplan.storage.bundled import TITLES

OWN = "own"
"""What the keys of the visitor's own areas start with. Alone, it stands for the latest."""
FIRST_AREA = "koul"


@dataclass
class Workspace:
    """The work on one area. Every field is kept between visits, so a new one needs a default."""

    scenario: Scenario
    tiles: bool
    picked: tuple[str, ...] = ()
    picked_stocks: tuple[float, ...] | None = None
    """If the picked plan came with its stocks, as a pinned sized plan does: one for each site."""
    picked_register: Register | None = None
    showing_picked: bool = False
    far_km: float = FAR_KM


@dataclass
class Visit:
    language: str = "en"
    area_key: str = FIRST_AREA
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
        current.workspaces[current.area_key] = bundled_workspace(current.area_key)
    return current.workspaces[current.area_key]


def bundled_workspace(key: str) -> Workspace:
    return Workspace(as_it_opens(key), tiles=True)


def current_scenario() -> Scenario:
    return workspace().scenario


def on_own_area() -> bool:
    return visit().area_key not in TITLES


def new_own_key() -> str:
    """The key goes into the address, so it says nothing of the area."""
    return f"{OWN}-{secrets.token_hex(4)}"


def adopt(scenario: Scenario, *, as_new: bool = False) -> None:
    """Put a scenario in place of the current own area's, or else make it a new own area."""
    current, scenario = visit(), ready_to_plan(scenario)
    if as_new or not on_own_area():
        key = new_own_key()
        # Tiles start off, since asking for them tells the tile server where the area is.
        current.workspaces[key] = Workspace(scenario, tiles=False)
        current.area_key = key
        return
    before = workspace()
    picked = tuple(site for site in scenario.area.site_index if site in before.picked)
    current.workspaces[current.area_key] = replace(
        before,
        scenario=scenario,
        picked=picked,
        picked_stocks=before.picked_stocks if picked == before.picked else None,
        picked_register=None,
        showing_picked=False,
    )


def ready_to_plan(scenario: Scenario) -> Scenario:
    if scenario.area.sites_without_capacity and aim_of(scenario).has_front:
        return scenario.with_settings(**SIZED.chosen_by)
    return scenario


def change(**settings: Any) -> None:
    """Change settings of the current scenario, or keep it and say why not."""
    work = workspace()
    try:
        work.scenario = work.scenario.with_settings(
            **_kept_through(work.scenario, settings) | settings
        )
    except ReliefplanError as error:
        visit().complaints.append(str(error))
        return
    if settings.keys() & {"budget", "aim", "registered"}:
        work.showing_picked = False


def _kept_through(scenario: Scenario, settings: dict[str, Any]) -> dict[str, Any]:
    """Return the figures that these changes would otherwise alter behind the planner's back."""
    kept: dict[str, Any] = {}
    if settings.get("max_centres") is not None and not aim_of(scenario).has_front:
        kept["max_walk_km"] = walk_limit_to_keep(scenario)
    has_ration = scenario.labels.ration_days is not None
    if has_ration and (settings.get("ration_days") or "ration" in settings):
        kept |= _by_weight(scenario)
    return kept


def _by_weight(scenario: Scenario) -> dict[str, float]:
    """Restate a stock and a price in units as tonnes, which stay tonnes when a unit changes."""
    tonnes, derived, restated = (scenario.kg_per_unit or 0) / 1000, scenario.derived_settings(), {}
    stock = scenario.limits.max_total_capacity
    if stock is not None and "max_total_capacity" not in derived:
        restated["stock_tonnes"] = round(stock * tonnes, 9)
    if scenario.price_given and "unit_cost" not in derived:
        restated["cost_per_tonne"] = scenario.assumptions.unit_cost / tonnes
    return restated


def pick(
    sites: tuple[str, ...], stocks: Sequence[float] | None = None, register: Register | None = None
) -> None:
    """Show a plan of the visitor's own. Raises InputError if its parts do not fit its sites."""
    work = workspace()
    by_site = dict(zip(sites, checked_stocks(sites, stocks), strict=True)) if stocks else None
    work.picked_register = None if register is None else checked_register(sites, register)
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
