"""Notes on what the rules accept as a table, though its author may have meant something else."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import compress

import numpy as np

from trisect.base.errors import quote
from trisect.base.mentions import mention
from trisect.base.phrases import listed
from trisect.readers.header import counts_upward
from trisect.readers.options import Reading
from trisect.readers.profile import Content, Profile
from trisect.readers.sheet import Sheet
from trisect.readers.vocabulary import CellKind, Vocabulary
from trisect.table.rating_words import known_word, spelling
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
_WIDEST_SCALE = 10
_MOST_ANSWERS = 7


def note_odd_names(names: Sequence[str], line: str, reading: Reading) -> None:
    """Totals and weights can look like ratings. ``line`` is what each name stands for."""
    for name in compress(names, map(_ADVICE.__contains__, map(str.lower, names))):
        if all(len(each) == len(name) and each.isupper() for each in names[:_SAMPLE]):
            continue  # Among such codes, SOM is Somalia.
        advice = _ADVICE[name.lower()]
        reading.notes.append(f"The {line} {quote(name)} is read like the others. {advice}")


def note_ratings_as_names(
    sheet: Sheet, names: int | None, columns: Sequence[int], reading: Reading, words: Vocabulary
) -> None:
    """A single typo among its ratings makes the first row a header, or the first column names."""
    if sheet.looks_saved:
        return
    header = [sheet.header[column] for column in columns[:_SAMPLE]]
    guessed = sheet.has_header and reading.options.get("header") is None
    if guessed and _count_ratings(header, words) == len(header) and not counts_upward(header):
        reading.notes.append(
            f"The first row is the header, though it holds ratings ({mention('header', False)})."
        )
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
    return sum(bool(words.meaning(text).kind & (CellKind.RATING | CellKind.DASH)) for text in texts)


def note_background(issues: Sequence[Profile], reading: Reading) -> None:
    """Coded background, such as 1 and 2 for sex, fits most scales of numbers."""
    coded = [each for each in issues if not each.has_own_scale and each.numbers]
    widths = sorted(len(each.numbers) for each in coded if each.vocabulary.scale)
    is_wide = bool(widths) and widths[len(widths) // 2] > 2
    doubted = {
        each.column: each.title
        for each in coded
        if each.is_background or (is_wide and set(each.numbers) <= {0, 1, 2})
    }
    if 0 < len(doubted) < len(issues):
        rest = issues[0].sheet.selection(
            each.column for each in issues if each.column not in doubted
        )
        reading.notes.append(
            f"Read as issues: {listed([each.title for each in issues])}. Of these, "
            f"{listed(list(doubted.values()))} may be background. "
            f"If so, use {mention('columns', rest)}."
        )


def note_passed_over(
    profiles: Sequence[Profile], reasons: Mapping[int, str], reading: Reading
) -> None:
    """Say which columns were guessed not to be issues, and how to take those that may be."""
    if not profiles:
        return
    sheet = profiles[0].sheet

    def names(some: Iterable[Profile], most: int = 8) -> str:
        return listed([each.title for each in some], most)

    reading.notes.append(f"Not read as ratings: {names(profiles)}.")
    if choices := [each for each in profiles if reasons[each.column] == Content.CHOICES]:
        reading.notes.append(f"{names(choices)}: a cell such as 1,2 is read as several choices.")
    if scaled := [each for each in profiles if _may_be_a_scale(each) and each not in choices]:
        scale = f"{sheet.selection(each.column for each in scaled)}=LOW:HIGH"
        reading.notes.append(
            f"If the numbers in {names(scaled, 3)} are ratings, give their ends, as in "
            f"{mention('scale', scale)}. For weights, see {mention('weight_column')}."
        )
    answers = _look_like_answers(profiles)
    # Beside issues in rows, true and false mark their topics.
    answers = [each for each in answers if not (reading.transposed and _is_boolean(each))]
    if answers:
        values = dict.fromkeys(text for each in answers for text in each.having(CellKind.OTHER))
        columns = sheet.selection(each.column for each in answers)
        reading.notes.append(
            f"The values in {names(answers, 3)} look like answers: "
            f"{listed(list(map(quote, values)), 20)}. To take them, use "
            f"{mention('columns', columns)}, and say what each means with "
            f"{mention('codes', 'VALUE=MEANING')}."
        )


def likely_ratings(profiles: Sequence[Profile]) -> list[Profile]:
    """Those of some columns with unknown values that may well be meant as ratings."""
    answers = set(_look_like_answers(profiles))
    return [each for each in profiles if each in answers or _may_be_a_scale(each)]


def _is_boolean(profile: Profile) -> bool:
    return set(map(str.lower, profile.sample)) <= {"true", "false"}


def _may_be_a_scale(profile: Profile) -> bool:
    numbers = profile.numbers
    is_small = bool(numbers) and max(map(abs, numbers)) <= _WIDEST_SCALE
    return is_small and 1 < len(numbers) < profile.sheet.body.height and not profile.is_background


def _look_like_answers(profiles: Sequence[Profile]) -> list[Profile]:
    """Columns of a few words that they share with others, or that begin with yes and no."""
    worded = [
        each
        for each in profiles
        if each.content in (Content.CATEGORIES, Content.MIXED)
        and 1 < len(each.sample) <= _MOST_ANSWERS
    ]
    uses = Counter(text for each in worded for text in each.sample)

    def is_answer(text: str) -> bool:
        opening = known_word(spelling(text.partition(",")[0]))
        return uses[text] > 1 or opening is not None

    return [each for each in worded if 2 * sum(map(is_answer, each.sample)) > len(each.sample)]
