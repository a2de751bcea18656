"""A file of distances or walking times, in km for each village and site."""

from collections.abc import Sequence

from reliefplan.language import N_, _, number
from reliefplan.model import Site, Village
from reliefplan.model.values import Floats
from reliefplan.readers.findings import Finding, Question
from reliefplan.readers.formats.decoding import decode, unicode_encoding
from reliefplan.readers.formats.json_text import is_json
from reliefplan.readers.formats.sheets_of_file import open_sheets, sheets_to_try
from reliefplan.readers.matrices.matrix import MatrixReader
from reliefplan.readers.matrices.routing_json import read_routing
from reliefplan.readers.options import PER_HOUR, ReadOptions
from reliefplan.readers.source import Source

UNIT_NAMES = {
    "km": N_("kilometres"),
    "m": N_("metres"),
    "min": N_("minutes"),
    "s": N_("seconds"),
    "h": N_("hours"),
}


def read_distances(
    source: Source, villages: Sequence[Village], sites: Sequence[Site], options: ReadOptions
) -> tuple[Floats, str, list[Finding]]:
    """Return the walks in km, a sentence on how they were read, and warnings."""
    start = source.data[:400].decode(unicode_encoding(source.data), "ignore").lstrip("\ufeff")
    if is_json(start):
        text = decode(source.name, source.data, options.encoding).text
        walks = read_routing(source.name, text, villages, sites, options)
        unit, findings = walks.unit or "m", walks.findings
    else:
        sheets, doubts = open_sheets(source, options.encoding)
        sheets = sheets_to_try(source.name, sheets, options.distance_sheet, "distance_sheet")
        walks = MatrixReader(source.name, villages, sites, options).read(sheets)
        unit, findings = options.distance_unit or walks.unit or "km", [*doubts, *walks.findings]
    if walks.are_times and not (options.distance_unit or walks.unit):
        message = _("{file} holds times. Choose their unit.", file=source.name)
        raise Question(message, "distance_unit", "min")
    if walks.unit not in (None, "km") and not (options.distance_unit or is_json(start)):
        message = _(
            "{file} was read in {unit}, as its heading says.",
            file=source.name,
            unit=_(UNIT_NAMES[unit]),
        )
        findings.append(Finding(message, "distance_unit", "km"))
    values = {"file": source.name, "unit": _(UNIT_NAMES[unit])}
    if walks.unit and walks.unit != unit:
        message = _("{file} was read in {unit}, but says that it is in {stated}.")
        stated = _(UNIT_NAMES[walks.unit])
        findings.append(
            Finding(message.format(stated=stated, **values), "distance_unit", walks.unit)
        )
    if unit in PER_HOUR:
        speed = number(options.walk_kmh, 2)
        account = _("{file}: times in {unit}, walked at {speed} km/h.", speed=speed, **values)
        km = walks.values * options.walk_kmh / PER_HOUR[unit]
    else:
        account = _("{file}: distances in {unit}.", **values)
        km = walks.values / (1000 if unit == "m" else 1)
    return km, account, findings
