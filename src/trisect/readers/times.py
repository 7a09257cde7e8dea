"""Telling dates and times by their shape, in any language."""

import re
from collections.abc import Iterable

_WORD = r"[^\d\s:;,/()+-]{1,12}"
_GAP = r"[-/.,年月년월\s]{1,3}"
_MONTH = rf"(?:de )?{_WORD}(?: de)?"
_DATE = (
    rf"(?:{_WORD},? )?(?:"
    rf"(?P<first>\d{{4}}){_GAP}\d\d?{_GAP}\d\d?"
    rf"|(?:\d\d?{_GAP}(?:\d\d?|{_MONTH})|{_WORD} \d\d?){_GAP}(?P<last>\d{{4}})"
    rf"|\d\d?[-/.](?:\d\d?|{_WORD})[-/.]\d\d"
    r")(?!\d)"
)
# Words such as PM, 下午, "kl." and "p. m." stand before or after the clock, and the zone after it.
_TIME = (
    r"\D{1,12}(?:[01]?\d|2[0-4])[:.h][0-5]\d(?:[:.][0-6]\d(?:[.,]\d{1,9})?)?"
    rf"(?:\s?{_WORD})?(?:\s{_WORD}){{0,2}}(?:\s?[-+−]\d\d?(?::?\d\d)?)?(?: \([^()]{{1,60}}\))?"
)
_MOMENT = re.compile(_DATE + _TIME)
_DAY = re.compile(rf"{_DATE}(?:{_TIME}|\D{{0,4}})")


def holds_times(texts: Iterable[str]) -> bool:
    """Whether some cells are filled, and each of those is a date with a time of day.

    >>> holds_times(["2024/01/01 下午 3:00:00", ""]), holds_times(["2024-01-01"])
    (True, False)
    """
    filled = False
    for text in filter(None, texts):
        if not _MOMENT.fullmatch(text):
            return False
        filled = True
    return filled


def year_of(text: str) -> str:
    """The year of a date, with or without a time. Two digits do not tell it, and give "".

    >>> year_of("5.1.2024"), year_of("2023-01-23 10:00"), year_of("HR 2024")
    ('2024', '2023', '')
    """
    match = _DAY.fullmatch(text)
    return (match["first"] or match["last"] or "") if match else ""
