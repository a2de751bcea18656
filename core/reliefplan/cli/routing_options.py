"""The options that route the walks along a file's paths."""

import functools
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from reliefplan.cli.output import say, warn
from reliefplan.cli.progress import progress_bar
from reliefplan.model import Scenario
from reliefplan.model.routes import Routes, RoutingOptions
from reliefplan.planning.routing import WalksWanted, unrouted_sites, with_walks
from reliefplan.presentation.text.closure_text import closed_sentences
from reliefplan.presentation.text.route_text import (
    rule_sentences,
    source_sentence,
    trust_figures,
    trust_warnings,
)
from reliefplan.readers import Reading

_FILE = {"type": click.Path(path_type=Path, readable=False), "metavar": "FILE"}
_KINDS = {"multiple": True, "metavar": "KIND"}
_OPTIONS: dict[str, dict[str, Any]] = {
    "roads": {**_FILE, "help": "Walk along the paths of an OpenStreetMap extract or a GIS layer."},
    "barriers": {**_FILE, "help": "Water, cliffs or walls that only a path crosses."},
    "closures": {**_FILE, "help": "Points, lines or polygons at which paths are cut."},
    "reopen": {
        "multiple": True,
        "metavar": "NAME",
        "help": "Remove a scenario's closures: one by its name, a file's by its name, or all.",
    },
    "off_path_km": {
        "type": float,
        "metavar": "KM",
        "help": f"The longest stretch across country.  [default: {RoutingOptions.off_path_km:g}]",
    },
    "seasonal_streams": {
        "type": click.Choice(["block", "cross"]),
        "help": "Whether seasonal streams stop a walk across country.  [default: block]",
    },
    "leave_out": {**_KINDS, "help": "A kind or layer that nobody walks on. Repeat it for more."},
    "walk_on": {**_KINDS, "help": "A kind or layer to use, though it was left out or closed."},
    "kind_column": {"metavar": "HEADING", "help": "The roads' column that holds those kinds."},
}
_OF_CLOSURES = "closures", "reopen"
"""A scenario keeps its map, so these need no roads."""


def routing_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Add the routing options. The command gets those that were given as one dict, `routing`."""

    @functools.wraps(command)
    def with_routing(*arguments: Any, **values: Any) -> Any:
        given = {name: values.pop(name) for name in _OPTIONS}
        routing = {name: value for name, value in given.items() if value not in (None, ())}
        if "roads" not in routing and (rules := [n for n in routing if n not in _OF_CLOSURES]):
            raise click.UsageError(f"{_flag(rules[0])} needs --roads.")
        return command(*arguments, routing=routing, **values)

    for name, settings in reversed(_OPTIONS.items()):
        click.option(_flag(name), name, **settings)(with_routing)
    return with_routing


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def routed_as_read(scenario: Scenario, reading: Reading, routing: dict[str, Any]) -> Scenario:
    """Apply the routing options to a scenario that was just opened, perhaps with new sites."""
    scenario = apply_routing(scenario, routing, reading.earlier_routes)
    for note in unrouted_sites(scenario, reading.earlier_routes):
        warn(note)
    return scenario


def apply_routing(
    scenario: Scenario, routing: dict[str, Any], earlier: Routes | None = None
) -> Scenario:
    """Route a scenario if asked to. Say on standard error how far to trust any routed walks.

    `earlier` are its routes before it got new places. It takes over their map and closures.
    """
    if routing or earlier:
        rules = dict(routing)
        given = {n: rules.pop(n) for n in ("roads", "barriers", *_OF_CLOSURES) if n in rules}
        blocks = rules.pop("seasonal_streams", "block") == "block"
        wanted = WalksWanted(
            **given, options=RoutingOptions(seasonal_streams_block=blocks, **rules)
        )
        with progress_bar("Routing") as control:
            scenario, notes = with_walks(scenario, earlier or scenario.area.routes, wanted, control)
        for note in notes:
            warn(note)
    if (routes := scenario.area.routes) is not None:
        say(" ".join([source_sentence(scenario.area), *closed_sentences(scenario.area)]), err=True)
        if "roads" in routing:
            say("\n".join(rule_sentences(routes)), err=True)
            for label, value, note in trust_figures(scenario.area):
                say(f"  {label}: {value} ({note})", err=True)
    for warning in trust_warnings(scenario):
        warn(warning)
    return scenario
