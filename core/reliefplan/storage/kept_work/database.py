"""The SQLite file: where it is, who may read it, its schema, and what happens if it fails."""

import errno
import hashlib
import os
import secrets
import sqlite3
import stat
import threading
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from platformdirs import user_data_path

from reliefplan.language import _
from reliefplan.model import ReliefplanError

SCHEMA_VERSION = 2
"""The tables are those of schema 1. Each area's document says which schema it follows."""
_SCHEMA = (
    "CREATE TABLE store (id TEXT NOT NULL)",
    """CREATE TABLE areas (
        browser TEXT NOT NULL, key TEXT NOT NULL, name TEXT NOT NULL, unfinished TEXT NOT NULL,
        revision TEXT NOT NULL, saved_at REAL NOT NULL, size INTEGER NOT NULL,
        content BLOB NOT NULL, PRIMARY KEY (browser, key))""",
    """CREATE TABLE parts (
        browser TEXT NOT NULL, key TEXT NOT NULL, digest TEXT NOT NULL, content BLOB NOT NULL,
        PRIMARY KEY (browser, key, digest))""",
)
# A plain error from fixed statements means that a table or a column is gone.
_SIGNS_OF_DAMAGE = sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_ERROR
_WINDOWS_LOCK_ERRORS = 32, 33
_MOST_BYTES_IN_MEMORY = 500 * 2**20
_BUSY_SECONDS = 5
_BUSY_SECONDS_IF_LOCKED_BEFORE = 0.1
"""Every click of every visitor would otherwise wait, several times over."""

_lock = threading.Lock()
_locked_stores: set[Path] = set()


class KeepingError(ReliefplanError):
    """Work could not be kept or fetched. What was kept before is untouched."""


class DamageError(KeepingError):
    """The store is damaged. Outside `transaction`, it has been set aside for a new one."""


def is_on() -> bool:
    return os.environ.get("RELIEFPLAN_KEEP", "").strip().lower() not in ("0", "off", "no", "false")


def store_path() -> Path:
    chosen = os.environ.get("RELIEFPLAN_DATA")
    folder = Path(chosen) if chosen else user_data_path("reliefplan", appauthor=False)
    return folder / "kept-work" / "work.sqlite3"


def digest_of(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:32]


def is_intact(content: object, digest: object) -> bool:
    """SQLite does not notice damage inside a value."""
    return isinstance(content, bytes) and digest_of(content) == digest


@contextmanager
def transaction(*, writing: bool = False) -> Iterator[sqlite3.Connection]:
    """Do all of a change or none of it. Raises KeepingError."""
    path = store_path()
    with _lock:
        try:
            try:
                with closing(_connect(path)) as database:
                    database.execute("BEGIN IMMEDIATE" if writing else "BEGIN")
                    if writing and _version(database) < SCHEMA_VERSION:
                        # From now on, an older release must leave the store alone.
                        database.execute(f"PRAGMA user_version = {SCHEMA_VERSION}")
                    yield database
                    database.execute("COMMIT")
                if writing:  # some locks let readers through
                    _locked_stores.discard(path)
            except (sqlite3.Error, DamageError, UnicodeDecodeError) as error:
                if isinstance(error, sqlite3.Error) and _code(error) not in _SIGNS_OF_DAMAGE:
                    raise
                _set_aside(path)
                raise DamageError(_("The store of kept work is damaged.")) from error
        except (sqlite3.Error, OSError) as error:
            if _is_locked(error):
                _locked_stores.add(path)
            raise KeepingError(_cause(error)) from error


def remove_remnants() -> None:
    """Rewrite the store. SQLite's secure delete misses old copies of rows that it has moved."""
    path = store_path()
    # This needs room, and forgetting must still work on a full disk.
    with _lock, suppress(sqlite3.Error, OSError), closing(_connect(path)) as database:
        if path.stat().st_size <= _MOST_BYTES_IN_MEMORY:  # the temporary folder is less private
            database.execute("PRAGMA temp_store = MEMORY")
        database.execute("VACUUM")


def _code(error: sqlite3.Error) -> int:
    # Python's own errors, as for text that is not UTF-8, have no code.
    return getattr(error, "sqlite_errorcode", sqlite3.SQLITE_ERROR) & 0xFF


def _is_locked(error: sqlite3.Error | OSError) -> bool:
    if isinstance(error, sqlite3.Error):
        return _code(error) in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED)
    return getattr(error, "winerror", None) in _WINDOWS_LOCK_ERRORS


def _cause(error: sqlite3.Error | OSError) -> str:
    code, system = (None, error.errno) if isinstance(error, OSError) else (_code(error), None)
    if _is_locked(error):
        return _(
            "Another program has locked the store of kept work. Close it, or let it finish: it "
            "may be a backup or a database viewer."
        )
    if code == sqlite3.SQLITE_FULL or system == errno.ENOSPC:
        return _("The disk is full. Make room on it.")
    if code == sqlite3.SQLITE_READONLY or system == errno.EROFS:
        return _("The store of kept work is read-only. Allow writing to it and to its folder.")
    return _(
        "The folder for kept work cannot be used ({cause}). Check its disk and its permissions, "
        "and close any other program that uses it.",
        cause=error.strerror if isinstance(error, OSError) else error,
    )


def _connect(path: Path) -> sqlite3.Connection:
    path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    with suppress(FileExistsError):
        path.touch(mode=0o600, exist_ok=False)
    for each in path.parent, path:  # as when they come back from a backup
        if os.name == "posix" and (mode := stat.S_IMODE(each.stat().st_mode)) & 0o077:
            each.chmod(mode & 0o700)
    seconds = _BUSY_SECONDS_IF_LOCKED_BEFORE if path in _locked_stores else _BUSY_SECONDS
    database = sqlite3.connect(path, timeout=seconds, isolation_level=None)
    try:
        # With the default journal, which is removed at each commit, deleted work is in no file.
        database.execute("PRAGMA secure_delete = ON")
        if _version(database) == 0:
            _create(database)
        elif _version(database) > SCHEMA_VERSION:
            raise KeepingError(_("A newer Reliefplan has kept work here. Update Reliefplan."))
    except BaseException:
        database.close()
        raise
    return database


def _version(database: sqlite3.Connection) -> int:
    return int(database.execute("PRAGMA user_version").fetchone()[0])


def _create(database: sqlite3.Connection) -> None:
    database.execute("PRAGMA auto_vacuum = FULL")
    database.execute("BEGIN IMMEDIATE")
    if _version(database) == 0:  # another process may have been quicker
        for statement in _SCHEMA:
            database.execute(statement)
        database.execute("INSERT INTO store VALUES (?)", [secrets.token_hex(8)])
        database.execute(f"PRAGMA user_version = {SCHEMA_VERSION}")
    database.execute("COMMIT")


def set_aside_files() -> list[Path]:
    """Return the damaged stores and their journals."""
    return sorted(store_path().parent.glob("damaged-*.sqlite3*"))


def erase(path: Path) -> None:
    """Overwrite a file and remove it. Raises KeepingError."""
    try:
        with path.open("r+b") as file:
            for _block in range(0, path.stat().st_size, 2**20):
                file.write(bytes(2**20))
            file.flush()
            os.fsync(file.fileno())
        path.unlink()
    except OSError as error:
        raise KeepingError(_cause(error)) from error


def last_set_aside() -> tuple[float, str] | None:
    """Return when a damaged store was last set aside, and its file's name."""
    with suppress(OSError):
        found = store_path().parent.glob("damaged-*.sqlite3")
        return max(((path.stat().st_mtime, path.name) for path in found), default=None)
    return None


def _set_aside(path: Path) -> None:
    aside = path.with_name(f"damaged-{time.strftime('%Y%m%d')}-{secrets.token_hex(3)}.sqlite3")
    path.rename(aside)
    aside.touch()
    with suppress(FileNotFoundError):
        Path(f"{path}-journal").rename(f"{aside}-journal")
    with (
        closing(_connect(path)) as new,
        suppress(sqlite3.Error, UnicodeDecodeError),
        closing(sqlite3.connect(f"{aside.resolve().as_uri()}?immutable=1", uri=True)) as old,
    ):
        for browser, key in old.execute("SELECT browser, key FROM areas"):
            with suppress(sqlite3.Error), new:
                _rescue(old, new, browser, key)


def _rescue(old: sqlite3.Connection, new: sqlite3.Connection, browser: str, key: str) -> None:
    """Copy an area if all of it can still be read."""
    rows = "WHERE browser = ? AND key = ?"
    parts = old.execute(f"SELECT * FROM parts {rows}", [browser, key]).fetchall()
    for area in old.execute(f"SELECT * FROM areas {rows}", [browser, key]).fetchall():
        *_names, revision, _saved_at, size, content = area
        contents = [(revision, content), *(part[2:] for part in parts)]
        if all(is_intact(each, digest) for digest, each in contents) and size == sum(
            len(each) for _digest, each in contents
        ):
            new.execute("BEGIN IMMEDIATE")
            new.execute("INSERT INTO areas VALUES (?, ?, ?, ?, ?, ?, ?, ?)", area)
            new.executemany("INSERT INTO parts VALUES (?, ?, ?, ?)", parts)
