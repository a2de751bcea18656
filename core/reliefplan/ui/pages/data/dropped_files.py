"""Files that are dropped in the one box, and may complete each other."""

from collections import defaultdict
from contextlib import suppress
from dataclasses import replace
from pathlib import PurePath

from reliefplan.model import InputError
from reliefplan.readers import ReadOptions, Source
from reliefplan.readers.file_kinds import Kind, arranged, kind_of
from reliefplan.readers.formats.zip_files import joined_shapefile
from reliefplan.readers.grids.geotiff import is_grid
from reliefplan.readers.lists import area_name
from reliefplan.readers.paths.map_file import is_map_of_lines
from reliefplan.readers.source import SHAPEFILE_PARTS, TypedTable
from reliefplan.storage.scenario_file import is_scenario
from reliefplan.ui.pages.data import open_drafts
from reliefplan.ui.pages.data.draft import PEOPLE_SLOTS, Draft

_OWN_SLOTS = ("villages", *PEOPLE_SLOTS)
_SIDECARS = (".qpj", ".qmd", ".qix", ".sbn", ".sbx", ".shp.xml", ".aux.xml", ".ovr", ".tfw")


def whole_files(files: dict[str, bytes]) -> dict[str, bytes]:
    """Return the files with each shapefile's parts zipped together, and without sidecars."""
    parts, whole = defaultdict[str, dict[str, bytes]](dict), {}
    for name, data in files.items():
        if name.lower().endswith(SHAPEFILE_PARTS):
            parts[PurePath(name).stem][name] = data
        elif len(files) == 1 or not name.lower().endswith(_SIDECARS):
            whole[name] = data
    return dict(filter(None, map(joined_shapefile, parts.values()))) | whole


def take(files: dict[str, bytes]) -> None:
    """Take each file as a part of the list that is shown, or else as what it is on its own."""
    sources = {}
    for name, data in files.items():
        with suppress(InputError):  # taking it on its own says why
            source = Source(name, data)
            if not is_scenario(source) and not is_map_of_lines(source):
                sources[name] = source
    is_first = True
    grids = [name for name in sources if is_grid(sources[name])]
    # Grids and roads go with the list, so they come after it.
    for name in sorted(files, key=lambda name: (name not in sources, name in grids)):
        starts_anew = is_first and len(sources) > 1 and not open_drafts.drafts_of_visit().uploads
        if name in sources and not starts_anew and _completes(sources[name]):
            open_drafts.drafts_of_visit().files_taken += 1
        elif name in grids:
            open_drafts.drafts_of_visit().files_taken += 1
            show_as_upload({"villages": sources[name]}, None)
        else:
            open_drafts.take("villages", name, files[name])
        is_first = False


def _own_files(draft: Draft) -> list[Source]:
    files = (draft.sources.get(slot) for slot in _OWN_SLOTS)
    return [each for each in files if each and not isinstance(each, TypedTable)]


def _by_kind(files: list[Source]) -> dict[Kind, Source]:
    """A later file replaces an earlier one of its kind."""
    has_grid = any(map(is_grid, files))
    return {kind: each for each in files if (kind := kind_of(each, beside_a_grid=has_grid))}


def _completes(source: Source) -> bool:
    draft = open_drafts.shown_draft()
    files = _own_files(draft)
    is_finished = not draft.changed and len(files) == 1 and not is_grid(files[0])
    if not files or is_finished or "villages" in draft.edits or "distances" in draft.sources:
        return False
    kinds = _by_kind([*(each for each in files if each.name != source.name), source])
    is_a_new_list = kinds.get("list") is source and kinds.keys() != {"list", "outlines"}
    if len(kinds) < 2 or source not in kinds.values() or is_a_new_list:
        return False
    if (slots := arranged(kinds)) is not None:
        show_as_upload(slots, draft)
    return slots is not None


def remove(draft: Draft, slot: str) -> None:
    """Go on without a file. The others may then play other parts."""
    kinds = _by_kind([each for each in _own_files(draft) if each is not draft.sources[slot]])
    others = {each: draft.sources[each] for each in _OWN_SLOTS if each in draft.sources}
    del others[slot]
    if kinds.keys() >= {"list", "table"} and others.keys() == {"villages", "people"}:
        show_as_upload(others, draft)  # the planner added that table, which its kind does not tell
        return
    while kinds and (slots := arranged(kinds)) is None:
        kinds.popitem()  # totals with no grid
    if kinds and slots:
        show_as_upload(slots, draft)


def show_as_upload(slots: dict[str, Source], before: Draft | None) -> None:
    """Show these files as a new draft. The one before stays below it, for Cancel."""
    draft = Draft(slots["villages"].stem, slots)
    if before is not None:
        others = {slot: each for slot, each in before.sources.items() if slot not in _OWN_SLOTS}
        draft.sources, draft.edits = slots | others, dict(before.edits)
        draft.maps, draft.routing = dict(before.maps), before.routing
        draft.options = _answers_that_hold(before, slots)
        is_same = before.sources["villages"].name == slots["villages"].name
        draft.name = before.name if is_same else area_name(slots["villages"], draft.options)
    open_drafts.drafts_of_visit().uploads.append(draft)


def _answers_that_hold(before: Draft, slots: dict[str, Source]) -> ReadOptions:
    """Return the reading options, less those about a file that another has replaced."""

    def has_changed(slot: str) -> bool:
        old, new = before.sources.get(slot), slots.get(slot)
        return (old and old.name) != (new and new.name)

    options = before.options
    if has_changed("villages"):
        options = replace(options, sheet=None, where={}, columns={}, swap_coordinates=False)
    if has_changed("boundary"):
        options = replace(options, boundary_layer=None, boundary_where={})
    if any(map(has_changed, ("villages", "people", "totals"))):
        options = replace(options, join={}, accept_match=(), people_sheet=None, people_where={})
    if any(is_grid(each) and each not in before.sources.values() for each in slots.values()):
        options = replace(options, grid_values=None)
    return options
