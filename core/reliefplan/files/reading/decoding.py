"""Bytes to text, whichever program saved them."""

import codecs
import re
from typing import NamedTuple

import charset_normalizer

from reliefplan.files.reading.findings import Finding, Question, quoted
from reliefplan.language import N_, _
from reliefplan.model import InputError

ENCODINGS = {
    "cp1252": N_("Western European (Windows)"),
    "mac_roman": N_("Western European (Mac)"),
    "cp850": N_("Western European (DOS)"),
    "cp1250": N_("Central European"),
    "cp1254": N_("Turkish"),
    "cp1256": N_("Arabic"),
    "cp1251": N_("Cyrillic"),
    "cp1253": N_("Greek"),
    "cp1255": N_("Hebrew"),
    "cp874": N_("Thai"),
    "gb18030": N_("Chinese"),
    "cp932": N_("Japanese"),
    "cp949": N_("Korean"),
}
_WESTERN = ("cp1252", "mac_roman", "cp850")
_OTHER_SCRIPTS = ("cp1256", "cp1251", "cp1253", "cp1255", "cp874", "gb18030", "cp932", "cp949")
_USUAL_IN_THE_WEST = set("éèêëàâáãäîïíôóõöùûúüçñßœÉ°’”\u00a0")

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}


class Decoded(NamedTuple):
    text: str
    encoding: str
    findings: list[Finding]


def unicode_encoding(data: bytes) -> str:
    """Return the form of Unicode that a file has, if it is Unicode at all."""
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return encoding
    start = data[:4000]
    even, odd = start[::2].count(0), start[1::2].count(0)
    if abs(even - odd) > len(start) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8"


def decode(name: str, data: bytes, legacy_encoding: str | None) -> Decoded:
    """Unicode identifies itself, so `legacy_encoding` only serves for other files."""
    encoding, guessed = unicode_encoding(data), False
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding != "utf-8":
            raise unknown_format(name) from error
        encoding, guessed = legacy_encoding or _guess(data), legacy_encoding is None
        text = _decode_legacy(name, data, encoding, guessed)
    text = text.lstrip("\ufeff").rstrip("\x00\x1a")
    if "\x00" in text:
        raise unknown_format(name)
    if not guessed:
        return Decoded(text, encoding, [])
    sample = re.search(r"[^\s,;\"]{0,20}[^\x00-\x7f\s][^\r\n\t,;\"]{0,20}", text[:200_000])
    if sample is None:
        return Decoded(text, encoding, [])
    doubt = _(
        "{file} does not state its encoding, and was read as {encoding}. "
        "If {sample} is misspelt, choose another encoding.",
        file=name,
        encoding=_(ENCODINGS[encoding]),
        sample=quoted(sample[0]),
    )
    return Decoded(text, encoding, [Finding(doubt, "encoding", "cp1256")])


def unknown_format(name: str) -> InputError:
    return InputError(
        _(
            "{file} is damaged, or is not a kind of file that can be read. "
            "Save it again as XLSX, ODS, CSV or GeoJSON.",
            file=name,
        )
    )


def _guess(data: bytes) -> str:
    runs = re.findall(rb"[\x80-\xff]+", data)[:5000]
    high = b"".join(runs)
    if len(high) > 2 * len(runs):  # whole words, where Latin scripts have single accents
        sample = b" ".join(runs)
        matches = charset_normalizer.from_bytes(sample, cp_isolation=list(_OTHER_SCRIPTS))
        if close := [match.encoding for match in matches if match.chaos <= matches[0].chaos]:
            return min(close, key=lambda each: (*_OTHER_SCRIPTS, each).index(each))
    # On a short list of names, charset-normalizer takes French for Czech.
    return max(
        _WESTERN,
        key=lambda each: sum(c in _USUAL_IN_THE_WEST for c in high.decode(each, "replace")),
    )


def _decode_legacy(name: str, data: bytes, encoding: str, guessed: bool) -> str:
    lines = []
    for index, line in enumerate(data.removeprefix(codecs.BOM_UTF8).splitlines(keepends=True)):
        try:
            # Lists pasted together from several files mix UTF-8 with a Western code page.
            lines.append(line.decode("utf-8" if encoding in _WESTERN else encoding))
        except UnicodeError:
            try:
                lines.append(line.decode(encoding))
            except UnicodeError as error:
                if guessed and b"\x00" in data:
                    raise unknown_format(name) from error
                message = _(
                    "{file}, row {row}: this is not {encoding} text. Choose the file's encoding.",
                    file=name,
                    row=index + 1,
                    encoding=encoding,
                )
                raise Question(message, "encoding", "cp1256") from error
    return "".join(lines)
