"""Writing a file so that a reader finds the old content or the new, never half."""

import uuid
from pathlib import Path

from reliefplan.language import _
from reliefplan.model import InputError

PARTIAL_SUFFIX = ".partial"


def write_atomically(path: Path, content: bytes) -> None:
    """Raises InputError if the file cannot be written."""
    partial = path.parent / f".{uuid.uuid4().hex}{PARTIAL_SUFFIX}"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            partial.write_bytes(content)
            partial.replace(path)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(
            _(
                "{file} cannot be written: {cause}. Close it if it is open, or choose another "
                "place.",
                file=path,
                cause=error.strerror,
            )
        ) from error
