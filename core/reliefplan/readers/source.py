"""A file handed to the reader, and how large it may be."""

import io
import os
import zipfile
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path, PurePath

from reliefplan.language import _, number
from reliefplan.model import InputError
from reliefplan.readers.cells import Row, Sheet
from reliefplan.readers.findings import Finding

MOST_VILLAGES = 20_000
MOST_ROWS = 250_000
"""In a file, before any are chosen."""
MOST_SITES = 5_000
SHAPEFILE_PARTS = (".shp", ".shx", ".dbf", ".prj", ".cpg")
TIFF = (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")
MOST_MEGABYTES = 100
MOST_BYTES = MOST_MEGABYTES * 2**20


def check_size(name: str, size: int) -> None:
    if size > MOST_BYTES:
        raise InputError(
            _(
                "{file} holds {size} MB of data, and the limit is {most} MB. "
                "Save only the rows and columns that you need.",
                file=name,
                size=number(-(-size // 2**20)),
                most=MOST_MEGABYTES,
            )
        )


def check_rows(name: str, count: int) -> None:
    if count > MOST_ROWS:
        message = _("{file} has too many rows: the limit is {most}. Split it by region.")
        raise InputError(message.format(file=name, most=number(MOST_ROWS)))


def zipped(files: Mapping[str, bytes]) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content)  # undated, so always the same bytes
    return buffer.getvalue()


@dataclass(frozen=True, eq=False)
class Source:
    """A file's name and bytes. Raises InputError if it is too large."""

    name: str
    data: bytes = field(repr=False)
    opened: dict[str | None, tuple[list[Sheet], list[Finding]]] = field(
        default_factory=dict, init=False, repr=False
    )
    """Its sheets by encoding, kept so that answering a question does not unpack it again."""

    def __post_init__(self) -> None:
        check_size(self.name, len(self.data))

    @classmethod
    def from_path(cls, path: Path | str) -> "Source":
        """Read a file. Any part of a shapefile brings the other parts that lie beside it."""
        path = Path(path)
        try:
            if path.is_file():
                with path.open("rb") as file:
                    if (start := file.read(4)) in TIFF:
                        return GridOnDisk(path.name, start, path.resolve())
            check_size(path.name, path.stat().st_size)
            if path.suffix.lower() in SHAPEFILE_PARTS:
                parts = [
                    each
                    for each in sorted(path.parent.iterdir())
                    if each.stem == path.stem and each.suffix.lower() in SHAPEFILE_PARTS
                ] or [path]
                check_size(path.name, sum(part.stat().st_size for part in parts))
                return cls(path.name, zipped({part.name: part.read_bytes() for part in parts}))
            with path.open("rb") as file:
                return cls(path.name, file.read(MOST_BYTES + 1))  # a pipe has no size
        except FileNotFoundError as error:
            message = _("There is no file {file}. Check its name and folder.", file=path)
            raise InputError(message) from error
        except OSError as error:
            message = _("{file} cannot be opened: {cause}.", file=path, cause=error.strerror)
            if isinstance(error, PermissionError) and os.path.isfile(path):  # noqa: PTH113
                message += " " + _("If it is open in another program, such as Excel, close it.")
            raise InputError(message) from error

    @property
    def stem(self) -> str:
        return PurePath(self.name).stem


@dataclass(frozen=True, eq=False)
class GridOnDisk(Source):
    """A GeoTIFF of any size, of which only a window will be read. `data` is its first bytes."""

    path: Path


@dataclass(frozen=True, eq=False)
class TypedTable(Source):
    """A table that has no file behind it, because it was edited on a page.

    `rows[0]` holds the headings, and `rows[n]` is known to the planner as row n.
    """

    data: bytes = field(default=b"", repr=False)
    rows: list[Row] = field(default_factory=list, repr=False)
