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
    """Return what kinds of line a file has, or None if OSM's tags settle all. Raises InputError."""
    opened, file_format = open_map(file)
    if file_format or not isinstance(opened, Source):
        return None
    found = layer_lines(opened, column, lambda _done: None, are_barriers=False)
    if not found.has_named_kinds:
        return None
    counts: Counter[str] = Counter()
    for each, shapes in found.shapes.items():
        counts[each.kind] += len(shapes) if each.kind else 0
    walked = {each.kind for each in found.shapes if each.use in WALKED}
    kinds = dict((+counts).most_common())
    obvious = tuple(sorted(kinds.keys() - walked))
    return LineKinds(found.kind_column, kinds, obvious, found.other_columns)


def apply_kinds(name: str, found: FoundLines, options: RoutingOptions) -> None:
    """Change the lines' uses as the planner asks, by their kind or by their layer."""
    layers = found.layers if len(found.layers) > 1 else ()
    kinds = {_key(kind): kind for kind in (*(each.kind for each in found.shapes), *layers) if kind}
    leave_out, walk_on = (
        {_key(kind): kind for kind in asked} for asked in (options.leave_out, options.walk_on)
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
    for each in list(found.shapes):
        kind, layer = _key(each.kind), _key(each.layer if layers else "")
        is_left_out = kind in leave_out or layer in leave_out
        # Asking for a layer opens no broken bridge in it.
        is_asked_for = kind in walk_on or (layer in walk_on and each.use is not Use.CLOSED)
        if each.use in WALKED and is_left_out:
            found.shapes[each._replace(use=Use.NONE)] += found.shapes.pop(each)
        elif each.use not in WALKED and is_asked_for and not is_left_out:
            lines = [line for line in found.shapes.pop(each) if line.geom_type != "Polygon"]
            found.shapes[each._replace(use=_as_walked(each.use, found))] += lines


def _as_walked(use: Use, found: FoundLines) -> Use:
    if use is Use.BARRED_TUNNEL:
        return Use.TUNNEL_OR_VIADUCT
    return Use.DRAWN_LINE if found.has_named_kinds else Use.PATH


def _key(kind: str) -> str:
    return plain_words(kind) or kind
