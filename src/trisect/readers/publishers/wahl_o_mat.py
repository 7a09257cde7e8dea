"""The Wahl-O-Mat's workbook of German parties' positions."""

from trisect.readers.layouts.long import Keys, pivot
from trisect.readers.options import Reading
from trisect.readers.parsed import ParsedTable, kept_apart
from trisect.readers.publishers.layout import SHAPE_OPTIONS, Layout
from trisect.readers.sheet import Sheet
from trisect.readers.vocabulary import Vocabulary

POSITIONS = ("partei: kurzbezeichnung", "these: nr.", "these: titel", "position: position")

_CODES = {"stimme zu": 1, "neutral": 0, "stimme nicht zu": -1}


def read_positions(sheet: Sheet, reading: Reading) -> ParsedTable:
    """A row per party and thesis. A thesis is named by its title, and labelled with its text."""
    reading.refuse(SHAPE_OPTIONS, "a Wahl-O-Mat table")
    party, number, title, position = map(sheet.at, POSITIONS)
    theses = Keys.of(sheet, number)
    vocabulary = Vocabulary.of(reading.options, _CODES)
    parsed = pivot(sheet, Keys.of(sheet, party), theses, position, vocabulary, reading)
    parsed.layout = "Wahl-O-Mat"
    titles = zip(theses.values(sheet, title), theses.names, strict=True)
    parsed.issues.names = kept_apart(
        [title or number for title, number in titles], "issue", reading
    )
    if sheet.has("these: these"):
        texts = theses.values(sheet, sheet.at("these: these"))
        parsed.issues.add_labels(dict(zip(parsed.issues.names, texts, strict=True)))
    used = (*POSITIONS, "these: these")
    parsed.set_aside = [sheet.name(at) for at, key in enumerate(sheet.keys) if key not in used]
    return parsed


LAYOUTS = [Layout(read_positions, POSITIONS, long=True)]
