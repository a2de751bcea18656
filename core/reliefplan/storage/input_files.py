"""The files that this process has read as input, which no write may replace."""

import os
from contextlib import suppress
from pathlib import Path

from reliefplan.language import _
from reliefplan.model import Area, InputError
from reliefplan.readers import Source
from reliefplan.storage.scenario_file import is_scenario, scenario_from_json

_inputs: dict[Path, tuple[str, int] | None] = {}
"""By real path. A scenario file has the marks of its area."""


def read_input(path: str | os.PathLike[str]) -> Source:
    """Read a user's file, and protect it from then on. Raises InputError."""
    source = Source.from_path(Path(path))
    protect(path)
    return source


def protect(path: str | os.PathLike[str], *, scenario_of: Area | None = None) -> None:
    """Refuse writes to a file. A scenario file still takes a scenario of the same area."""
    _inputs[Path(os.path.realpath(path))] = _marks(scenario_of) if scenario_of else None


def _marks(area: Area) -> tuple[str, int]:
    """An area is the same after a change of its name or of its villages, but not of both."""
    return area.name, hash(area.villages)


def check_not_an_input(path: Path, content: bytes = b"") -> None:
    """Raises InputError if writing this content there would destroy an input."""
    for known, marks in list(_inputs.items()):
        if not os.path.exists(known):  # noqa: PTH110 (Path.exists can raise)
            _inputs.pop(known, None)  # the next file of that name is another
        elif _is_same_file(path, known) and not (marks and _is_scenario_of(content, marks)):
            message = _("{file} is one of the input files. Choose another name or folder.")
            raise InputError(message.format(file=path))


def _is_same_file(path: Path, known: Path) -> bool:
    with suppress(OSError):
        return known.samefile(os.path.realpath(path))
    return False


def _is_scenario_of(content: bytes, marks: tuple[str, int]) -> bool:
    with suppress(InputError):
        if is_scenario(Source("", content)):
            name, villages = _marks(scenario_from_json(content, "").area)
            return name == marks[0] or villages == marks[1]
    return False
