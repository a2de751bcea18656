"""Bytes to text, whichever program saved them."""

import codecs
import re
from typing import NamedTuple

import charset_normalizer

from reliefplan.language import N_, _
from reliefplan.model import InputError
from reliefplan.readers.findings import Finding, Question, quoted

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
_OTHER_SCRIPTS = ("cp1256", "cp1251", "cp1253", "cp1255", "gb18030", "cp932", "cp949", "cp874")
_USUAL_IN_THE_WEST = set("éèêëàâáãäîïíôóõöùûúüçñßœÉ°’”\u00a0")
# Letters beyond ASCII, by language. The Western ones come first, and so win a tie.
_ALPHABETS = (
    ("cp1252", "æøåäöé"),
    ("cp1252", "àèéìòù"),
    ("cp1254", "çğıİöşüâîû"),
    ("cp1250", "áčďéěíňóřšťúůýžäĺľôŕ"),
    ("cp1250", "ąćęłńóśźż"),
    ("cp1250", "áéíóöőúüű"),
    ("cp1250", "ăâîşţ"),
    ("cp1250", "čćđšž"),
)
_WESTERN_SIGNS = re.compile(rb"(?<=[\dNn])[\xaa\xba]|\xbf(?=[A-Z])|(?<=m)[\xb2\xb3](?![a-z])")
_STRAY_BYTES = re.compile("[\\udc80-\\udcff]+")
_UNICODE_ACCENT = re.compile("[à-ÿœ’]")
_CELL_WITH_AN_ACCENT = re.compile(r'[^\n\r\t,;"]{0,30}[^\x00-\x7f\s][^\n\r\t,;"]{0,30}')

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
    encoding, sample = unicode_encoding(data), None
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding != "utf-8" or _is_binary(data.decode("latin-1")):
            raise unknown_format(name) from error
        text, encoding = _decode_legacy(name, data, legacy_encoding)
        if legacy_encoding is None:
            sample = _cell_with_an_accent(text)
    text = text.lstrip("\ufeff").rstrip("\x00\x1a")
    if _is_binary(text):
        raise unknown_format(name)
    findings = []
    if sample:
        doubt = _(
            "{file} does not state its encoding, and was read as {encoding}. "
            "If {sample} is misspelt, choose another encoding.",
            file=name,
            encoding=_(ENCODINGS[encoding]),
            sample=quoted(sample[0]),
        )
        findings.append(Finding(doubt, "encoding", "cp1256"))
    return Decoded(text.replace("\x00", ""), encoding, findings)


def _cell_with_an_accent(text: str) -> re.Match[str] | None:
    accent = re.search(r"[^\x00-\x7f\s]", text)
    return accent and _CELL_WITH_AN_ACCENT.search(text, max(0, accent.start() - 30))


def _is_binary(text: str) -> bool:
    """Text may have the odd NUL, which database exports leave after a value."""
    start = text[:4000]
    return len(re.findall(r"[\x00-\x08\x0e-\x19]", start)) > max(2, len(start) / 50)


def unknown_format(name: str) -> InputError:
    return InputError(
        _(
            "{file} is damaged, or is not a kind of file that can be read. "
            "Save it again as XLSX, CSV, GeoJSON or GeoPackage.",
            file=name,
        )
    )


def _guess(data: bytes) -> str:
    runs = re.findall(rb"[\x80-\xff]+", data)[:5000]
    high = b"".join(runs)
    # Other scripts fill whole words, where Latin ones have a few accents among plain letters.
    inside_words = len(re.findall(rb"[A-Za-z][\x80-\xff]", data[:1_000_000])[: len(runs)])
    if len(high) > (3 if inside_words > len(runs) / 2 else 2) * len(runs):
        sample = b" ".join(runs)
        matches = charset_normalizer.from_bytes(sample, cp_isolation=list(_OTHER_SCRIPTS))
        if close := [match.encoding for match in matches if match.chaos <= matches[0].chaos]:
            return min(close, key=lambda each: (*_OTHER_SCRIPTS, each).index(each))
    # On a short list of names, charset-normalizer takes French for Czech.
    western = max(
        _WESTERN,
        key=lambda each: sum(c in _USUAL_IN_THE_WEST for c in high.decode(each, "replace")),
    )
    return _latin_code_page(_WESTERN_SIGNS.sub(b"", data[:1_000_000]), western)


def _latin_code_page(data: bytes, western: str) -> str:
    """Return the code page in which fewest characters are foreign to one language."""
    high = b"".join(re.findall(rb"[\x80-\xff]", data))

    def foreign(encoding: str, letters: str) -> int:
        known = set(letters + letters.upper() + "°’”“–«»\u00a0")
        return sum(c not in known for c in high.decode(encoding, "replace"))

    # Portuguese has õ only before e. Elsewhere it is the Hungarian ő.
    misfits = len(re.findall(rb"\xf5(?!e)", data)) if western == "cp1252" else 0
    scores = [(foreign(western, "".join(_USUAL_IN_THE_WEST)) + misfits, western)]
    scores += [(foreign(encoding, letters), encoding) for encoding, letters in _ALPHABETS]
    return min(scores, key=lambda score: score[0])[1]


def _decode_legacy(name: str, data: bytes, chosen: str | None) -> tuple[str, str]:
    data = data.removeprefix(codecs.BOM_UTF8)
    as_unicode = data.decode("utf-8", "surrogateescape")
    strays = "".join(_STRAY_BYTES.findall(as_unicode))
    # Lists pasted together from several files mix UTF-8 with a code page.
    mixed = len(_UNICODE_ACCENT.findall(as_unicode)) > len(strays) / 10
    spaced = " ".join(strays).encode("utf-8", "surrogateescape")
    encoding = chosen or _guess(spaced if mixed else data)
    try:
        if mixed and encoding in _WESTERN:
            return _STRAY_BYTES.sub(lambda run: _recoded(run[0], encoding), as_unicode), encoding
        return data.decode(encoding), encoding
    except UnicodeError as error:
        message = _(
            "{file} is not {encoding} text. Choose its encoding.", file=name, encoding=encoding
        )
        raise Question(message, "encoding", "cp1256") from error


def _recoded(stray_bytes: str, encoding: str) -> str:
    return stray_bytes.encode("utf-8", "surrogateescape").decode(encoding)
