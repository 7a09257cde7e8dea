"""What the rules accept as a wide table, though it may be meant otherwise."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import compress

import numpy as np

from trisect.base.errors import mention, quote
from trisect.base.names import joined_line
from trisect.base.phrases import listed
from trisect.readers import evidence
from trisect.readers.header import counts_upward
from trisect.readers.layouts.choice import RANKING
from trisect.readers.options import Likelihood, Reading
from trisect.readers.profile import Content, Profile
from trisect.readers.refusals import mistyped
from trisect.readers.sheet import Sheet
from trisect.readers.vocabulary import CellKind, Vocabulary
from trisect.table.rating_words import spelling
from trisect.table.ratings import Ratings

_SUMMARIES = """total, totals, grand total, subtotal, sum, net, average, avg, mean, median, count
    summe, gesamt, insgesamt, mittelwert, durchschnitt, totaal, som, gemiddelde, somme, moyenne
    total général, suma, promedio, total general, 合计, 总计, 合計, 總計, 平均"""
_WEIGHTS = """weight, weights, weighting, importance, gewicht, gewichte, gewichtung
    weging, poids, pondération, peso, pesos, ponderación, 权重, 權重"""
_SUMS_UP = "If it sums them up, remove it."
_ADVICE = {
    name.strip() + colon: advice
    for names, advice in (
        (_SUMMARIES, _SUMS_UP),
        (_WEIGHTS, "Weights go in a column called weight or, in a wide table, such a row."),
    )
    for name in names.replace("\n", ",").split(",")
    for colon in ("", ":")
}
_SAMPLE = 100
_MOST_SLIPS = 2


def is_summary(name: str) -> bool:
    """Whether a row or a column is called a total, a mean or the like."""
    return _ADVICE.get(name.strip().lower()) == _SUMS_UP


def note_odd_names(names: Sequence[str], line: str, reading: Reading) -> None:
    """Note the names such as Total or Weights. ``line`` is what each name stands for."""
    for name in compress(names, map(_ADVICE.__contains__, map(str.lower, names))):
        if all(len(each) == len(name) and each.isupper() for each in names[:_SAMPLE]):
            continue  # Among such codes, SOM is Somalia.
        advice = _ADVICE[name.lower()]
        reading.notes.append(f"The {line} {quote(name)} is read like the others. {advice}")


def doubt_ratings_as_names(
    sheet: Sheet, names: int | None, columns: Sequence[int], reading: Reading, words: Vocabulary
) -> None:
    """Doubt a header or a column of names that holds mostly ratings, and so may be data."""
    if sheet.looks_saved:
        return
    header = [sheet.header[column] for column in columns[:_SAMPLE]]
    if sheet.has_header and reading.options.get("header") is None and _are_ratings(header, words):
        about = "The first row was read as the header, though it holds ratings."
        reading.doubt(Likelihood.LIKELY, about, {"header": False})
    if names is not None and reading.options.get("name_column") is None:
        texts = sheet.body.decoded(sheet.body.cells[:_SAMPLE, names])
        if len(texts) > 1 and _are_ratings(texts, words):
            about = f"{quote(sheet.name(names))} was read as the names, though it holds ratings."
            reading.doubt(Likelihood.EVEN, about, {"name_column": "none"})


def note_bare_rows(sheet: Sheet, names: Sequence[str], ratings: Ratings, reading: Reading) -> None:
    """Note the rows with only a name, which may be subheadings or remarks."""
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
    """Note an empty row, after which a legend may follow. ``rated`` has the rows of ratings."""
    rows = whole.body.rows
    after = rows[1:][np.diff(rows) > 1]
    # Where most rows stand apart, that is only how the file is spaced.
    if 0 < 2 * len(after) <= len(rows) and after[0] <= rated.body.rows[-1]:
        reading.notes.append(
            f"Empty rows are skipped, and the table goes on in row {after[0]}. "
            "Remove what does not belong to it."
        )


def _are_ratings(texts: Sequence[str], words: Vocabulary) -> bool:
    kinds = [words.meaning(text).kind for text in texts]
    ratings = sum(bool(kind & (CellKind.RATING | CellKind.DASH)) for kind in kinds)
    return 2 * ratings > len(texts) and not counts_upward(texts)


def doubt_issues(issues: Sequence[Profile], reading: Reading) -> None:
    """One doubt for all the columns that only happen to fit, since leaving out some is no use."""
    if suspects := evidence.suspects(issues):
        ignored = issues[0].sheet.selection(each.column for each in suspects)
        reading.doubt(Likelihood.EVEN, evidence.in_words(suspects), {"ignore": ignored})


def doubt_passed_over(
    reasons: Mapping[Profile, str], issues: Sequence[Profile], reading: Reading
) -> None:
    """Say which columns were guessed not to be issues, and how to take those that may be.

    That is a doubt where they outnumber the issues, and else only a note.
    """
    if not reasons:
        return
    profiles, sheet = list(reasons), issues[0].sheet

    def names(some: Iterable[Profile], most: int = 8) -> str:
        return listed([each.title for each in some], most)

    def tell(some: Sequence[Profile], text: str) -> None:
        if len(some) > len(issues):
            reading.doubt(Likelihood.EVEN, text)
        else:
            reading.notes.append(text)

    reading.notes.append(f"Not read as ratings: {names(profiles)}.")
    if choices := [each for each in profiles if reasons[each] == Content.CHOICES]:
        reading.notes.append(f"{names(choices)}: a cell such as 1,2 is read as several choices.")
    profiles = [each for each in profiles if reasons[each] not in (Content.CHOICES, RANKING)]
    if scaled := list(filter(evidence.may_be_a_scale, profiles)):
        scale = f"{sheet.selection(each.column for each in scaled)}=LOW:HIGH"
        tell(
            scaled,
            f"If the numbers in {names(scaled, 3)} are ratings, give their ends, as in "
            f"{mention('scale', scale)}. For weights, see {mention('weight_column')}.",
        )
    # Beside issues in rows, true and false mark their topics.
    worded = [each for each in profiles if not each.numbers]
    if answers := evidence.answers([each for each in worded if not _marks_topics(each, reading)]):
        values = dict.fromkeys(text for each in answers for text in each.having(CellKind.OTHER))
        columns = sheet.selection(each.column for each in answers)
        tell(
            answers,
            f"The values in {names(answers, 3)} look like answers: "
            f"{listed(list(map(quote, values)), 20)}. To take them, use "
            f"{mention('columns', columns)}, and say what each means with "
            f"{mention('codes', 'VALUE=MEANING')}.",
        )
    _doubt_slips(worded, issues, reading)


def _marks_topics(profile: Profile, reading: Reading) -> bool:
    return reading.transposed and set(map(str.lower, profile.sample)) <= {"true", "false"}


def _doubt_slips(profiles: Sequence[Profile], issues: Sequence[Profile], reading: Reading) -> None:
    """Doubt a column that was passed over, if its only values are mistyped ratings."""
    words = {spelling(text) for each in issues for text in each.having(CellKind.RATING)}
    if issues[0].vocabulary.codes or issues[0].vocabulary.scale:
        return
    for each in profiles:
        slips = {text: mistyped(text) for text in each.sample[: _MOST_SLIPS + 1]}
        if 0 < len(slips) <= _MOST_SLIPS and words.issuperset(slips.values()):
            text, meant = next(iter(slips.items()))
            # Once a code means "for", the usual words count only if they are codes too.
            meanings = slips | {word: word for word in sorted(words)}
            codes = joined_line([f"{code}={meaning}" for code, meaning in meanings.items()])
            about = f"{each.title} may be an issue, with {quote(text)} a slip for {quote(meant)}."
            reading.doubt(Likelihood.LIKELY, about, {"codes": codes})
