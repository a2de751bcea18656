"""From what the user names (a bundled area, a village list or a scenario file) to a scenario."""

import os
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

from reliefplan.language import _, listing
from reliefplan.model import Area, InputError, Scenario
from reliefplan.readers import ReadOptions, Source, read_areas_by, read_onto
from reliefplan.readers.areas import Reading, inspect_area, solvable
from reliefplan.readers.list_reader import PeopleFiles
from reliefplan.storage.bundled import DATA_FOLDER, TITLES, bundled_area
from reliefplan.storage.input_files import protect, read_input
from reliefplan.storage.next_list import choices_to_keep
from reliefplan.storage.scenario_file import is_scenario, scenario_from_json

Opened = tuple[Scenario, list[str]]
"""A scenario, and what the reader wants the user to check."""


def open_scenario(area: str | os.PathLike[str], **inputs: Any) -> tuple[Scenario, Reading]:
    """Open an area. `inputs` holds the paths `sites` and `distances`, and reading options."""
    scenario, reading = inspect_scenario(area, **inputs)
    return scenario, solvable(reading)


def inspect_scenario(area: str | os.PathLike[str], **inputs: Any) -> tuple[Scenario, Reading]:
    """Open an area, even if it has more candidate sites than can be solved."""
    sites, distances, options = split_inputs(inputs)
    if isinstance(area, str) and area.lower() in TITLES:
        scenario = Scenario(bundled_area(area.lower()))
        for path in (DATA_FOLDER / "areas").glob("*.csv"):
            protect(path)
    elif is_scenario(source := _source(area)):
        scenario = scenario_from_json(source.data, source.name)
        protect(area, scenario_of=scenario.area)
    else:
        reading = inspect_area(source, sites, distances, options, people_files(inputs))
        return new_scenario(reading.area, options), reading
    reading = read_onto(scenario.area, sites, distances, options, people_files(inputs))
    return replace(scenario, area=reading.area), reading


def open_split(area: str, column: str, **inputs: Any) -> dict[str, Opened]:
    """Open a village list as one area for each value of a column."""
    if area.lower() in TITLES or is_scenario(source := _source(area)):
        raise InputError(_("Only a village list can be split, and {area} is not one.", area=area))
    sites, distances, options = split_inputs(inputs)
    readings = read_areas_by(column, source, sites, distances, options, people_files(inputs))
    return {
        name: (new_scenario(each.area, options), list(each.warnings))
        for name, each in readings.items()
    }


def new_scenario(area: Area, options: ReadOptions) -> Scenario:
    scenario = Scenario(area, read_with=choices_to_keep(options))
    return scenario.with_settings(**settings_from_reading(options))


def settings_from_reading(options: ReadOptions) -> dict[str, Any]:
    """A household is as large on the printed pages as it was taken to be in the list."""
    size = options.household_size
    return {"people_per_household": size} if size is not None and 1 <= size <= 100 else {}


def people_files(inputs: dict[str, Any]) -> PeopleFiles:
    paths = map(inputs.get, PeopleFiles._fields)
    return PeopleFiles(*(None if path is None else read_input(path) for path in paths))


def _source(area: str | os.PathLike[str]) -> Source:
    path = Path(area)
    if not path.suffix and not os.path.exists(path):  # noqa: PTH110 (Path.exists can raise)
        message = _("{area} is neither a file nor a bundled area. The bundled areas are {known}.")
        raise InputError(message.format(area=path, known=listing(TITLES)))
    return read_input(path)


def split_inputs(inputs: dict[str, Any]) -> tuple[Source | None, Source | None, ReadOptions]:
    options = {name: value for name, value in inputs.items() if name not in PeopleFiles._fields}
    sites, distances = (options.pop(name, None) for name in ("sites", "distances"))
    if unknown := options.keys() - {each.name for each in fields(ReadOptions)}:
        raise InputError(_("There is no reading option {names}.", names=listing(sorted(unknown))))
    return (
        None if sites is None else read_input(sites),
        None if distances is None else read_input(distances),
        ReadOptions(**options),
    )
