"""`reliefplan kept`: the work that the app has kept on this computer, for every browser."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from datetime import datetime
from pathlib import Path, PurePath
from typing import Any, TypeVar

import click

from reliefplan.cli.output import print_json, print_table, say, warn
from reliefplan.exports import scenario_bytes
from reliefplan.exports.spreadsheets import csv_bytes
from reliefplan.model import InputError, ReliefplanError
from reliefplan.presentation.tables.table import Column, Table
from reliefplan.storage.atomic import write_atomically
from reliefplan.storage.file_names import safe_name
from reliefplan.storage.kept_work import whole_store
from reliefplan.storage.kept_work.database import DamageError, set_aside_files, store_path
from reliefplan.storage.kept_work.packing import DOES_NOT_FIT
from reliefplan.storage.kept_work.whole_store import Contents, KeptArea

_T = TypeVar("_T")
_BROWSER_DIGITS = 8

_keys_argument = click.argument("keys", metavar="[AREA]...", nargs=-1)
_browser_option = click.option("--browser", metavar="ID", help="Only this browser's work.")


@click.group(invoke_without_command=True)
@click.pass_context
def kept(ctx: click.Context) -> None:
    """List, export or forget the work that the app has kept here.

    It reaches the work of every browser, even one whose cookies were cleared. AREA and ID are as
    the list shows them.
    """
    if ctx.invoked_subcommand is None:
        ctx.invoke(list_areas)


@kept.command("list")
@click.option("--json", "as_json", is_flag=True, help="Print the list as JSON.")
def list_areas(as_json: bool) -> None:
    """List all kept work, the latest first."""
    areas = _chosen((), None)
    if as_json:
        print_json({"store": str(store_path()), "areas": [_as_json(each) for each in areas]})
    elif areas:
        _show(areas)
        say(f"\nThis work is in {store_path()}.")
        say("`kept export --out FOLDER` saves it as files to open on the Data page.")
        say("`kept forget AREA` or `kept forget --all` deletes it.")
    else:
        say(f"No work is kept in {store_path().parent}.")
    _warn_of_set_aside()


@kept.command()
@_keys_argument
@_browser_option
@click.option(
    "--out",
    required=True,
    type=click.Path(file_okay=False, path_type=Path),
    help="The folder to write to. Each area gets a folder in it.",
)
@click.pass_context
def export(ctx: click.Context, keys: tuple[str, ...], browser: str | None, out: Path) -> None:
    """Save areas as scenario files, with their uploads and edits. With no AREA, save all."""
    areas, failed = _chosen(keys, browser), False
    if not areas:
        say(f"No work is kept in {store_path().parent}.")
    for area in areas:
        try:
            _export(area, out)
        except ReliefplanError as error:
            failed = True
            say(f"Error: {area.name} ({area.key}) was not saved in full. {error}", err=True)
    ctx.exit(2 if failed else 0)


@kept.command()
@_keys_argument
@_browser_option
@click.option(
    "--all", "everything", is_flag=True, help="All work, and stores set aside as damaged."
)
@click.option("--yes", is_flag=True, help="Do not ask first.")
def forget(keys: tuple[str, ...], browser: str | None, everything: bool, yes: bool) -> None:
    """Delete areas for good, with their files and their steps for Undo."""
    if everything == bool(keys or browser):
        raise click.UsageError("Name areas or a --browser, or else give --all.")
    areas = _chosen(keys, browser)
    aside = set_aside_files() if everything else []
    if not areas and not aside:
        say(f"No work is kept in {store_path().parent}.")
        return
    if areas:
        _show(areas)
    for path in aside:
        say(f"Set aside as damaged: {path}")
    if not yes and not click.confirm("\nDelete this for good?"):
        say("Nothing was deleted.")
        return
    _past_damage(whole_store.forget_all if everything else lambda: whole_store.forget(areas))
    say("Deleted. Backups, and files that were exported or downloaded, are not touched.")
    _warn_of_set_aside()


def _past_damage(action: Callable[[], _T]) -> _T:
    """A damaged store is replaced by what could be rescued, so a second try works on that."""
    try:
        return action()
    except DamageError:
        return action()


def _chosen(keys: tuple[str, ...], browser: str | None) -> list[KeptArea]:
    areas = _past_damage(whole_store.all_areas)
    if browser is not None and not (areas := [a for a in areas if _browser(a) == browser]):
        raise InputError(f"No work is kept for the browser {browser}. `kept list` shows them all.")
    if unknown := sorted(set(keys) - {area.key for area in areas}):
        raise InputError(
            f"There is no kept area {', '.join(unknown)}. Name it as in the column Area of "
            "`kept list`."
        )
    return [area for area in areas if not keys or area.key in keys]


def _browser(area: KeptArea) -> str:
    return area.browser[:_BROWSER_DIGITS]


def _saved(area: KeptArea) -> datetime:
    return datetime.fromtimestamp(area.saved_at).astimezone()


def _as_json(area: KeptArea) -> dict[str, Any]:
    return {
        "area": area.key,
        "name": area.name,
        "unfinished": area.unfinished or None,
        "browser": _browser(area),
        "saved": _saved(area).isoformat(timespec="seconds"),
        "bytes": area.size,
    }


def _show(areas: list[KeptArea]) -> None:
    headings = "Area", "Name", "Unfinished", "Browser", "Saved"
    rows = [
        [
            a.key,
            a.name,
            a.unfinished or None,
            _browser(a),
            f"{_saved(a):%Y-%m-%d %H:%M}",
            a.size / 1024,
        ]
        for a in areas
    ]
    print_table(Table([*map(Column, headings), Column("kB", "count")], rows))


def _warn_of_set_aside() -> None:
    for path in set_aside_files():
        warn(f"{path} was set aside as damaged, and may hold work. `kept forget --all` erases it.")


def _export(area: KeptArea, out: Path) -> None:
    try:
        contents = whole_store.contents_of(area)
    except DOES_NOT_FIT as error:
        raise InputError("It cannot be opened, and may need a newer Reliefplan.") from error
    folder = out / f"{safe_name(area.name)}-{safe_name(area.key)}-{_browser(area)}"
    with suppress(OSError):  # writing says why
        folder.mkdir(mode=0o700, parents=True)  # as private as the store
    for name, content in _files(contents):
        write_atomically(folder / name, content)
        say(str(folder / name))
    if contents.own_plan:
        warn(
            f"A scenario file holds only pinned plans. The own plan of {area.name} opens "
            f"{','.join(contents.own_plan)}."
        )


def _files(contents: Contents) -> Iterator[tuple[Path, bytes]]:
    yield Path(f"{safe_name(contents.scenario.area.name)}.json"), scenario_bytes(contents.scenario)
    for number, each in enumerate(contents.lists, start=1):
        files = [(f"edited-{slot}.csv", _as_csv(rows)) for slot, rows in each.edited]
        taken = set[str]()
        for given, content in *each.uploaded, *files:
            name = safe_name(PurePath(given).stem) + re.sub(r"[^\w.]", "", PurePath(given).suffix)
            while name.casefold() in taken:
                name = f"other-{name}"
            taken.add(name.casefold())
            yield Path(f"list-{number}-{safe_name(each.name)}", name), content


def _as_csv(rows: list[list[Any]]) -> bytes:
    headings, *filled = filter(None, rows)
    return csv_bytes(Table([Column(str(heading)) for heading in headings], filled))
