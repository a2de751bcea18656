"""All browsers' work, for the computer's owner. The app must never import this."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from reliefplan.model import Scenario
from reliefplan.storage.kept_work.browser_store import delete_areas, read_area
from reliefplan.storage.kept_work.database import erase, set_aside_files, store_path, transaction
from reliefplan.storage.kept_work.kept_scenario import ScenarioForm
from reliefplan.storage.kept_work.packing import BYTES, LARGE_JSON, Parts, is_part


class KeptArea(NamedTuple):
    browser: str
    """A hash of the browser's key, from which the key cannot be found."""
    key: str
    name: str
    unfinished: str
    saved_at: float
    size: int


class ListFiles(NamedTuple):
    """What the Data page holds of one list, by file name."""

    name: str
    uploaded: list[tuple[str, bytes]]
    edited: list[tuple[str, list[list[Any]]]]


class Contents(NamedTuple):
    scenario: Scenario
    own_plan: list[str]
    lists: list[ListFiles]


def all_areas() -> list[KeptArea]:
    """Return every area, the latest first. Raises KeepingError."""
    if not store_path().exists():
        return []
    with transaction() as database:
        query = f"SELECT {', '.join(KeptArea._fields)} FROM areas ORDER BY saved_at DESC"
        return [KeptArea(*row) for row in database.execute(query)]


def contents_of(area: KeptArea) -> Contents:
    """Return an area as it is now. Raises KeepingError, or one of DOES_NOT_FIT."""
    record, _revision = read_area(area.browser, area.key)
    work, parts = record.versions[-1], Parts(record.parts)
    lists = [
        ListFiles(
            draft["name"],
            list(_uploaded(draft, parts)),
            [
                (slot, LARGE_JSON.unpack(each["table"]["rows"], parts))
                for slot, each in draft["edits"].items()
            ],
        )
        for draft in filter(None, [work["draft"], *work["uploads"]])
    ]
    workspace = work["workspace"]
    return Contents(ScenarioForm().unpack(workspace["scenario"], parts), workspace["picked"], lists)


def _uploaded(document: Any, parts: Parts) -> Iterator[tuple[str, bytes]]:
    """Find files under any key, so that one which the Data page gains is not left behind."""
    if isinstance(document, dict) and is_part(document.get("data")):
        yield document["name"], BYTES.unpack(document["data"], parts)
    elif isinstance(document, dict | list):
        for each in document.values() if isinstance(document, dict) else document:
            yield from _uploaded(each, parts)


def forget(areas: list[KeptArea]) -> None:
    delete_areas("WHERE browser = ? AND key = ?", [(each.browser, each.key) for each in areas])


def forget_all() -> None:
    """Empty the store, and erase those that were set aside. Raises KeepingError."""
    # The file stays. An open tab would take a new store for a loss, and save its work again.
    if store_path().exists():
        delete_areas("", [()])
    for path in set_aside_files():
        erase(path)
