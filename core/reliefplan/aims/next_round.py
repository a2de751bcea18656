"""A scenario updated from a file, for the library and the command line."""

import os
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

from reliefplan.aims.ways import plan_in_force
from reliefplan.analysis.matching import Answers, Matching
from reliefplan.language import _, listing, number
from reliefplan.model import Area, InputError, PinnedPlan, Scenario
from reliefplan.model.values import check_choice
from reliefplan.optimise.control import Control
from reliefplan.planning.updating import (
    Matchings,
    NewList,
    completed_round,
    matchings,
    shares_places,
    updated,
)
from reliefplan.presentation.text import round_text
from reliefplan.readers import Reading, ReadOptions, Source
from reliefplan.readers.areas import assemble, solvable
from reliefplan.readers.cells import Row
from reliefplan.readers.findings import as_argument, quoted
from reliefplan.readers.list_reader import NO_FILES, ListReader, PeopleFiles
from reliefplan.readers.places.entries import PlaceList
from reliefplan.readers.source import TypedTable
from reliefplan.storage.input_files import read_input
from reliefplan.storage.next_list import kept_choices
from reliefplan.storage.scenario_source import people_files, split_inputs

DOUBTFUL = "ask", "same", "different"
_MOST_DOUBTS_IN_A_MESSAGE = 30


@dataclass(frozen=True, kw_only=True)
class Decisions:
    """The planner's word on what two lists leave open."""

    same: Answers = field(default_factory=dict)
    same_sites: Answers = field(default_factory=dict)
    doubtful: str = "ask"
    """What to do about the doubts that those leave."""
    last_plan: str | None = None
    """The name of the pinned plan that was carried out, if it was not the scenario's own."""

    def __post_init__(self) -> None:
        check_choice(self.doubtful, _("What to do in doubt"), DOUBTFUL)


@dataclass(frozen=True)
class Files:
    villages: Source
    sites: Source | None
    distances: Source | None
    options: dict[str, Any]
    """The reading options that were given. They overrule last round's."""
    people: PeopleFiles = NO_FILES

    @classmethod
    def of(cls, villages: str | os.PathLike[str], inputs: dict[str, Any]) -> "Files":
        """`inputs` holds the paths `sites` and `distances`, and reading options."""
        sites, distances, options = split_inputs(inputs)
        given = {name: value for name, value in vars(options).items() if name in inputs}
        return cls(read_input(villages), sites, distances, given, people_files(inputs))


def next_round(
    before: Scenario,
    files: Files,
    decisions: Decisions,
    prepare: Callable[[Scenario], Scenario],
    control: Control,
) -> tuple[Scenario, list[str], list[str]]:
    """Return the scenario, how its files were read, and warnings. Raises InputError.

    `prepare` gives the new round its own settings and walks.
    """
    picked = _pinned(before, decisions.last_plan)
    new, reading, found, notes = _read(before, files)
    areas = before.area, new.area
    villages = _settled(
        found.villages, [a.villages for a in areas], decisions.same, decisions, "--same"
    )
    sites = _settled(
        found.sites, [a.sites for a in areas], decisions.same_sites, decisions, "--same-site"
    )
    if not villages.ids:
        message = _("{file} shares no place with {area}. Check the file, or plan it on its own.")
        raise InputError(
            " ".join([message.format(file=files.villages.name, area=before.area.name), *notes])
        )
    scenario = updated(before, new, Matchings(villages, sites))
    solvable(Reading(scenario.area))
    scenario = prepare(scenario)
    plan_then = plan_in_force(before, picked, control)
    scenario = completed_round(scenario, plan_then)
    notes += [*round_text.same_figures(scenario), *round_text.gone_sites(scenario)]
    notes += round_text.lost_routes(scenario) + [round_text.no_earlier_plan()] * (not plan_then)
    return scenario, list(reading.account), [*reading.warnings, *notes]


def _pinned(scenario: Scenario, name: str | None) -> PinnedPlan | None:
    pinned = {plan.name: plan for plan in scenario.pinned}
    if name is not None and name not in pinned:
        message = _("No plan is pinned as {name}. The pinned plans are: {names}.")
        names = listing(map(quoted, pinned)) or _("none")
        raise InputError(message.format(name=quoted(name), names=names))
    return None if name is None else pinned[name]


def _read(before: Scenario, files: Files) -> tuple[NewList, Reading, Matchings, list[str]]:
    kept = kept_choices(before, files.villages)

    def read(options: ReadOptions) -> tuple[NewList, Reading, Matchings, list[str]]:
        overruled: dict[str, Any] = files.options | {
            name: {**getattr(options, name), **files.options.get(name, {})}
            for name in ("columns", "where")
        }
        new, reading = _new_list(before.area, files, replace(options, **overruled))
        return new, reading, matchings(before.area, new), list(kept.notes)

    *firsts, last = kept.tries()
    for options in firsts:
        with suppress(InputError):
            new, _reading, found, _notes = result = read(options)
            if shares_places(before.area, new.area, found.villages):
                return result
    return read(last)


def _new_list(before: Area, files: Files, options: ReadOptions) -> tuple[NewList, Reading]:
    keeps_table = files.distances is None and before.distances_km is not None
    has_walks = keeps_table or bool(files.distances)
    reader = ListReader(files.villages, files.sites, files.people, options, has_distances=has_walks)
    villages, sites = reader.read_villages(), reader.read_sites()
    lists = [villages, sites] if sites else [villages]
    if keeps_table and any(entry.latitude is None for each in lists for entry in each.usable):
        reading = assemble(before.name, villages, sites, _stand_in_walks(lists), options)
        reading = replace(
            reading,
            findings=[finding for each in lists for finding in each.findings],
            account=[line for each in lists for line in each.account],
        )
    else:
        reading = assemble(before.name, villages, sites, files.distances, options)
    new = NewList(
        reading.area,
        options,
        villages.layout.columns.keys() if reader.has_list else ("candidate",),
        sites.layout.columns.keys() if sites else None,
        has_distances=files.distances is not None,
    )
    return new, reading


def _stand_in_walks(lists: list[PlaceList]) -> TypedTable:
    """Places with no position need a table to make an area. Last round's then replaces it."""
    sites = [entry.id for entry in lists[-1].usable if entry.candidate]
    rows: list[Row] = [[entry.id, *[1.0] * len(sites)] for entry in lists[0].usable]
    return TypedTable("", rows=[["km", *sites], *rows])


def _settled(
    found: Matching,
    lists: list[Any],
    answers: Answers,
    decisions: Decisions,
    flag: str,
) -> Matching:
    """Raises InputError if an answer names no place, or a doubt remains."""
    earlier, now = ({place.id for place in places} for places in lists)
    if unknown := answers.keys() - earlier:
        raise InputError(_("The earlier round has no place {ids}.", ids=listing(sorted(unknown))))
    if strangers := {each for each in answers.values() if each is not None} - now:
        raise InputError(_("The new list has no place {ids}.", ids=listing(sorted(strangers))))
    found = found.answered(answers)
    if not found.doubts:
        return found
    if decisions.doubtful != "ask":
        return found.answered(
            found.likeliest() if decisions.doubtful == "same" else found.all_gone()
        )
    lines = [round_text.doubts_sentence(len(found.doubts))]
    for doubt in found.doubts[:_MOST_DOUBTS_IN_A_MESSAGE]:
        lines.append(f"  {round_text.place_label(doubt.place)}")
        lines += [
            f"    {flag} {as_argument(f'{doubt.place.id}={each.id}')}: "
            + round_text.candidate_label(doubt, each)
            for each in doubt.candidates
        ]
    if (more := len(found.doubts) - _MOST_DOUBTS_IN_A_MESSAGE) > 0:
        lines.append(_("{count} more", count=number(more)))
    cure = _("Give the pairs that are right. For the rest, use --doubtful different or same.")
    raise InputError("\n".join([*lines, cure]))
