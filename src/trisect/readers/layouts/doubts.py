"""Notes on what the rules accept as a table, though its author may have meant something else."""

from collections.abc import Iterable, Sequence
from itertools import compress

import numpy as np

from trisect.base.errors import quote
from trisect.base.mentions import mention
from trisect.base.phrases import listed
from trisect.readers.options import Reading
from trisect.readers.sheet import Sheet, counts_upward
from trisect.readers.vocabulary import Kind, Vocabulary
from trisect.table.marks import NAME_HEADER
from trisect.table.ratings import Ratings

_SUMMARIES = """total, totals, grand total, subtotal, sum, net, average, avg, mean, median, count
    summe, gesamt, insgesamt, mittelwert, durchschnitt, totaal, som, gemiddelde, somme, moyenne
    total général, suma, promedio, total general, 合计, 总计, 合計, 總計, 平均"""
_WEIGHTS = """weight, weights, weighting, importance, gewicht, gewichte, gewichtung
    weging, poids, pondération, peso, pesos, ponderación, 权重, 權重"""
_ADVICE = {
    name.strip() + colon: advice
    for names, advice in (
        (_SUMMARIES, "If it sums them up, remove it."),
        (_WEIGHTS, "Weights go in a column called weight or, in a wide table, such a row."),
    )
    for name in names.replace("\n", ",").split(",")
    for colon in ("", ":")
}
_SAMPLE = 100


def note_odd_names(names: Sequence[str], line: str, reading: Reading) -> None:
    """Totals and weights can look like ratings. ``line`` is what each name stands for."""
    for name in compress(names, map(_ADVICE.__contains__, map(str.lower, names))):
        advice = _ADVICE[name.lower()]
        reading.notes.append(f"The {line} {quote(name)} is read like the others. {advice}")


def note_ratings_as_names(
    sheet: Sheet, names: int | None, columns: Sequence[int], reading: Reading, words: Vocabulary
) -> None:
    """One text makes a header of the first row, and one slip makes names of the first column."""
    if sheet.keys[0].startswith(NAME_HEADER):
        return
    header = [sheet.header[column] for column in columns[:_SAMPLE]]
    guessed = sheet.has_header and reading.options.get("header") is None
    if guessed and _count_ratings(header, words) == len(header) and not counts_upward(header):
        reading.notes.append("The first row is the header, though it holds ratings (--no-header).")
    if names is not None and reading.options.get("name_column") is None:
        texts = sheet.body.decoded(sheet.body.cells[:_SAMPLE, names])
        if 2 * _count_ratings(texts, words) > max(len(texts), 2) and not counts_upward(texts):
            reading.notes.append(
                f"The column {quote(sheet.name(names))} has the names, though it holds ratings "
                f"(see {mention('name_column')})."
            )


def note_bare_rows(sheet: Sheet, names: Sequence[str], ratings: Ratings, reading: Reading) -> None:
    """A subheading or a remark looks like a row without ratings. A mere number does not."""
    if ratings.rated is None:
        return
    unrated = np.flatnonzero(~ratings.rated.any(axis=1))
    bare = unrated[np.count_nonzero(sheet.body.cells[unrated], axis=1) == 1]
    if found := [quote(names[row]) for row in bare.tolist() if not names[row].isdigit()]:
        reading.notes.append(
            f"Kept, with all ratings missing: {listed(found, most=3)}. "
            "Remove any that is a heading or a remark."
        )


def note_gaps(whole: Sheet, rated: Sheet, reading: Reading) -> None:
    """A legend or a second table may follow an empty row. ``rated`` has the rows of ratings."""
    rows = whole.body.rows
    after = rows[1:][np.diff(rows) > 1]
    # Where most rows stand apart, that is only how the file is spaced.
    if 0 < 2 * len(after) <= len(rows) and after[0] <= rated.body.rows[-1]:
        reading.notes.append(
            f"Empty rows are skipped, and the table goes on in row {after[0]}. "
            "Remove what does not belong to it."
        )


def _count_ratings(texts: Iterable[str], words: Vocabulary) -> int:
    return sum(bool(words.meaning(text).kind & (Kind.RATING | Kind.DASH)) for text in texts)
