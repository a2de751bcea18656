"""Zipped files, unpacked in memory."""

import io
import zipfile
from pathlib import PurePosixPath

from reliefplan.language import _
from reliefplan.model import InputError
from reliefplan.readers.formats.decoding import unknown_format
from reliefplan.readers.source import SHAPEFILE_PARTS, Source, check_size, zipped

ZIP = b"PK\x03\x04"
_SIGNS_OF_A_WORKBOOK = {"[content_types].xml", "xl/workbook.xml", "content.xml"}


def member_names(source: Source) -> list[str]:
    """Return the files in a zip. A workbook, though zipped too, has none."""
    if not source.data.startswith(ZIP):
        return []
    try:
        names = zipfile.ZipFile(io.BytesIO(source.data)).namelist()
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        return []
    if _SIGNS_OF_A_WORKBOOK.intersection(map(str.lower, names)):
        return []
    # A Mac adds a hidden twin of each file.
    return [name for name in names if name[-1:] != "/" and member_path(name).name[:1] != "."]


def member_path(name: str) -> PurePosixPath:
    return PurePosixPath(name.replace("\\", "/"))


def unpacked(source: Source, extensions: tuple[str, ...]) -> dict[str, bytes]:
    """Return the files with these extensions. The limit on size counts them unpacked."""
    names = [name for name in member_names(source) if name.lower().endswith(extensions)]
    if not names:
        return {}
    with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
        members = [archive.getinfo(name) for name in names]
        check_size(source.name, sum(member.file_size for member in members))
        if any(member.flag_bits & 1 for member in members):
            raise has_a_password(source.name)
        try:
            # Never more than the size that is declared, which may be a lie.
            return {each.filename: archive.open(each).read(each.file_size) for each in members}
        except Exception as error:  # each method of compression fails in its own way
            raise unknown_format(source.name) from error


def joined_shapefile(files: dict[str, bytes]) -> tuple[str, bytes] | None:
    """Return the name and the zip of the shapefile among some loose files, if there is one."""
    names = sorted(name for name in files if name.lower().endswith(SHAPEFILE_PARTS))
    if not names:
        return None
    main = next((name for name in names if name.lower().endswith(".shp")), names[0])
    return main, zipped({name: files[name] for name in names})


def has_a_password(name: str) -> InputError:
    return InputError(_("{file} has a password. Save a copy without one.", file=name))
