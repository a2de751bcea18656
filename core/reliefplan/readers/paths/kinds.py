"""The kinds of line in a file, and the planner's choice among them."""

from collections import Counter
from typing import NamedTuple

from reliefplan.language import _, listing
from reliefplan.model import InputError
from reliefplan.model.routes import RoutingOptions
from reliefplan.readers.cells import plain_words
from reliefplan.readers.findings import quoted
from reliefplan.readers.paths.found_lines import FoundLines
from reliefplan.readers.paths.layers import layer_lines
from reliefplan.readers.paths.line_uses import WALKED, Use
from reliefplan.readers.paths.map_file import MapFile, open_map
from reliefplan.readers.source import Source


class LineKinds(NamedTuple):
    column: str | None
    counts: dict[str, int]
    """The lines of each kind, most first."""
    obvious: tuple[str, ...]
    """The kinds that are left out unless the planner says otherwise."""
    other_columns: tuple[str, ...]


def kinds_of_line(file: MapFile, column: str | None = None) -> LineKinds | None:
    """Return what kinds of line a layer has, or None if it has OSM's tags. Raises InputError."""
    opened, file_format = open_map(file)
    if file_format or not isinstance(opened, Source):
        return None
    found = layer_lines(opened, column, lambda _done: None, are_barriers=False)
    if found.is_openstreetmap and found.kind_column == "highway":
        return None
    counts: Counter[str] = Counter()
    for (_use, kind), shapes in found.shapes.items():
        counts[kind] += len(shapes) if kind else 0
    obvious = sorted({kind for use, kind in found.shapes if kind and use not in WALKED})
    kinds = dict((+counts).most_common())
    return LineKinds(found.kind_column, kinds, tuple(obvious), found.other_columns)


def apply_kinds(name: str, found: FoundLines, options: RoutingOptions) -> tuple[str, ...]:
    """Change the lines' uses as the planner asks, and return the kinds that are left out."""
    kinds = {plain_words(kind) or kind: kind for _use, kind in found.shapes if kind}
    leave_out, walk_on = (
        {plain_words(kind) or kind: kind for kind in asked}
        for asked in (options.leave_out, options.walk_on)
    )
    unknown = [kind for key, kind in (leave_out | walk_on).items() if key not in kinds]
    if unknown and found.elsewhere is None:
        raise InputError(
            _(
                "{file} has no lines of the kind {kinds}. It has: {known}.",
                file=name,
                kinds=listing(map(quoted, unknown)),
                known=listing(map(quoted, sorted(kinds.values())), most=40) or _("none"),
            )
        )
    for use, kind in list(found.shapes):
        key = plain_words(kind) or kind
        if use in WALKED and key in leave_out:
            found.shapes[Use.NONE, kind] += found.shapes.pop((use, kind))
        elif use not in WALKED and key in walk_on and key not in leave_out:
            lines = [each for each in found.shapes.pop((use, kind)) if each.geom_type != "Polygon"]
            found.shapes[Use.PATH if found.is_openstreetmap else Use.DRAWN_LINE, kind] += lines
    walked = {kind for use, kind in found.shapes if use in WALKED}
    return tuple(sorted({k for use, k in found.shapes if use is Use.NONE} - walked - {""}))
