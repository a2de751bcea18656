"""Writing a file so that a reader finds the old content or the new, never half."""

import errno
import os
import stat
import tempfile
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from reliefplan.language import _
from reliefplan.model import InputError
from reliefplan.storage.input_files import check_not_an_input

PARTIAL_SUFFIX = ".partial"
_OPEN_FILES_ARE_LOCKED = os.name == "nt"
_PAUSES_IN_SECONDS = 0.02, 0.1, 0.3
"""A virus scanner, or another reader, locks a file only for a moment."""


class FileInUseError(InputError):
    """Another program has the file open, so writing it may work later."""


def write_atomically(path: Path, content: bytes) -> None:
    """Write through any link, keeping the permissions of a file that is replaced.

    Raises InputError if the file is an input, or cannot be written.
    """
    check_not_an_input(path, content)
    with _explained(path):
        target, before = _prepared(path)
        partial = target.parent / f".{uuid.uuid4().hex}{PARTIAL_SUFFIX}"
        try:
            partial.touch(0o600 if before else 0o666, exist_ok=False)
            with partial.open("wb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
            if before:
                _take_permissions(partial, before)
            _replace(partial, target, path)
        finally:
            partial.unlink(missing_ok=True)


def _replace(partial: Path, target: Path, shown: Path) -> None:
    for pause in _PAUSES_IN_SECONDS:
        with suppress(FileInUseError), telling_if_in_use(shown):
            partial.replace(target)
            return
        time.sleep(pause)
    with telling_if_in_use(shown):
        partial.replace(target)


@contextmanager
def telling_if_in_use(path: Path) -> Iterator[None]:
    """For work on a file that is known to be writable, where a refusal can only mean a lock."""
    try:
        yield
    except PermissionError as error:
        if not _OPEN_FILES_ARE_LOCKED:
            raise
        message = _(
            "{file} is open in another program, such as Excel, so it cannot be replaced. Close "
            "it there, and try again."
        )
        raise FileInUseError(message.format(file=path)) from error


def check_writable(path: Path) -> None:
    """Raise now, before long work, what `write_atomically` would raise for any new content.

    A file that is open elsewhere passes, since it may be closed in time.
    """
    check_not_an_input(path)
    with _explained(path):
        tempfile.TemporaryFile(dir=_prepared(path)[0].parent).close()


def _prepared(path: Path) -> tuple[Path, os.stat_result | None]:
    """Return the real path, with its folder made, and the state of the file that is there."""
    target = Path(os.path.realpath(path))
    target.parent.mkdir(parents=True, exist_ok=True)
    try:
        before = target.stat()
    except FileNotFoundError:
        return target, None
    # Renaming onto it would get round a file's being read-only, and would remove a pipe.
    if not stat.S_ISREG(before.st_mode) or not os.access(target, os.W_OK):
        code = errno.EISDIR if target.is_dir() else errno.EACCES
        raise OSError(code, os.strerror(code))
    return target, before


def _take_permissions(path: Path, before: os.stat_result) -> None:
    if hasattr(os, "chown"):
        for owner in (-1, before.st_gid), (before.st_uid, -1):
            with suppress(OSError):
                os.chown(path, *owner)
    with suppress(PermissionError):  # a memory stick may have no permissions
        path.chmod(stat.S_IMODE(before.st_mode))


@contextmanager
def _explained(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise InputError(
            _(
                "{file} cannot be written: {cause}. Close it if it is open, or choose another "
                "place.",
                file=path,
                cause=error.strerror,
            )
        ) from error
