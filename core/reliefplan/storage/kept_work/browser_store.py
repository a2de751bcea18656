"""One browser's kept areas, and the caps on them."""

import json
import sqlite3
import time
from collections.abc import Mapping
from typing import Any, NamedTuple

from reliefplan.language import _, number
from reliefplan.storage.bundled import TITLES
from reliefplan.storage.kept_work.database import (
    SCHEMA_VERSION,
    DamageError,
    KeepingError,
    digest_of,
    is_intact,
    remove_remnants,
    transaction,
)
from reliefplan.storage.kept_work.from_schema_1 import migrated
from reliefplan.storage.kept_work.packing import as_json, check_keys

MOST_AREAS = 50
"""Own areas of one browser."""
MOST_MEGABYTES = 500
MOST_MEGABYTES_IN_ALL = 5_000

_ONE_AREA = "WHERE browser = ? AND key = ?"


class Entry(NamedTuple):
    """What the list of areas shows of one, without opening it."""

    name: str
    unfinished: str
    """The name of a list with edits that are not in use yet."""
    revision: str
    saved_at: float


class Record(NamedTuple):
    versions: list[Any]
    """JSON documents, from the oldest that Undo can reach to the present one."""
    parts: Mapping[str, bytes]
    """The large values that the versions refer to, by digest."""


class OvertakenError(KeepingError):
    """Another tab has saved or forgotten the area since this one read it."""


class BrowserStore:
    """Every method raises KeepingError if the store fails."""

    def __init__(self, browser_key: str) -> None:
        # A copy of the store must not give away the keys that open it through the app.
        self._browser = digest_of(browser_key.encode("ascii"))

    def entries(self) -> tuple[str, dict[str, Entry]]:
        """Return the store's id, which changes if it is replaced, and the areas by key."""
        with transaction() as database:
            if (store := database.execute("SELECT id FROM store").fetchone()) is None:
                raise DamageError
            rows = database.execute(
                "SELECT key, name, unfinished, revision, saved_at FROM areas WHERE browser = ? "
                "ORDER BY rowid",
                [self._browser],
            )
            return store[0], {key: Entry(*rest) for key, *rest in rows}

    def read(self, key: str) -> tuple[Record, str]:
        return read_area(self._browser, key)

    def write(
        self, key: str, record: Record, *, name: str, unfinished: str, replaces: str | None
    ) -> Entry:
        """Save an area, unless its revision is no longer the one that this `replaces`."""
        area = [self._browser, key]
        content = as_json({"schema": SCHEMA_VERSION, "versions": record.versions})
        size = len(content) + sum(map(len, record.parts.values()))
        entry = Entry(name, unfinished, digest_of(content), time.time())
        with transaction(writing=True) as database:
            query = f"SELECT revision, size FROM areas {_ONE_AREA}"
            revision, size_before = database.execute(query, area).fetchone() or (None, 0)
            if revision != replaces:
                raise _overtaken()
            self._check_caps(database, key, size - size_before)
            query = f"SELECT digest FROM parts {_ONE_AREA}"
            stored = {digest for (digest,) in database.execute(query, area)}
            database.executemany(
                f"DELETE FROM parts {_ONE_AREA} AND digest = ?",
                [(*area, digest) for digest in stored - record.parts.keys()],
            )
            database.executemany(
                "INSERT INTO parts VALUES (?, ?, ?, ?)",
                [(*area, digest, record.parts[digest]) for digest in record.parts.keys() - stored],
            )
            database.execute(
                "INSERT OR REPLACE INTO areas VALUES (?, ?, ?, ?, ?, ?, ?, ?)",
                [*area, *entry, size, content],
            )
        return entry

    def _check_caps(self, database: sqlite3.Connection, key: str, growth: int) -> None:
        query = "SELECT key, size FROM areas WHERE browser = ?"
        sizes = dict(database.execute(query, [self._browser]))
        own = sizes.keys() - TITLES.keys()
        if key not in own and key not in TITLES and len(own) >= MOST_AREAS:
            message = _("A browser can keep {most} areas. Forget one that you no longer need.")
            raise KeepingError(message.format(most=MOST_AREAS))
        if growth <= 0:
            return
        if sum(sizes.values()) + growth > MOST_MEGABYTES * 2**20:
            message = _("A browser can keep {most} MB. Forget an area that you no longer need.")
            raise KeepingError(message.format(most=number(MOST_MEGABYTES)))
        (in_all,) = database.execute("SELECT total(size) FROM areas").fetchone()
        if in_all + growth > MOST_MEGABYTES_IN_ALL * 2**20:
            message = _(
                "This computer can keep {most} MB for all browsers together. Forget an area, or "
                "tell whoever runs Reliefplan."
            )
            raise KeepingError(message.format(most=number(MOST_MEGABYTES_IN_ALL)))

    def forget(self, keys: list[str]) -> None:
        delete_areas(_ONE_AREA, [(self._browser, key) for key in keys])

    def forget_all(self) -> None:
        delete_areas("WHERE browser = ?", [(self._browser,)])


def delete_areas(condition: str, values: list[tuple[str, ...]]) -> None:
    with transaction(writing=True) as database:
        for table in "areas", "parts":
            database.executemany(f"DELETE FROM {table} {condition}", values)
    remove_remnants()


def read_area(browser: str, key: str) -> tuple[Record, str]:
    """Return an area in the present schema, and its revision.

    Raises one of DOES_NOT_FIT if it is in no schema that this release knows.
    """
    area = [browser, key]
    with transaction() as database:
        query = f"SELECT content, revision, size FROM areas {_ONE_AREA}"
        if (row := database.execute(query, area).fetchone()) is None:
            raise _overtaken()
        content, revision, size = row
        parts = dict(database.execute(f"SELECT digest, content FROM parts {_ONE_AREA}", area))
        pieces = {revision: content, **parts}
        if not all(is_intact(each, digest) for digest, each in pieces.items()):
            raise DamageError
        if size != sum(map(len, pieces.values())):
            raise DamageError
    return _record(json.loads(content), parts), revision


def _record(document: Any, parts: dict[str, bytes]) -> Record:
    if isinstance(document, list):
        return Record(*migrated(document, parts))
    check_keys(document, {"schema", "versions"})
    if document["schema"] != SCHEMA_VERSION:
        raise ValueError(f"There is no schema {document['schema']}")
    return Record(document["versions"], parts)


def _overtaken() -> OvertakenError:
    return OvertakenError(_("Another tab is changing this area. Close one of the two."))
