"""One-hot columns: one for each answer, such as yes, no and abstain, with a tick in one of them."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache

import numpy as np

from trisect.base.rationals import Mask
from trisect.readers.grid import BLANK
from trisect.readers.options import Reading
from trisect.readers.sheet import Sheet
from trisect.readers.vocabulary import Meaning, Vocabulary, parse_codes, plain_number
from trisect.table.rating_words import known_word, spelling

_TICKS = {"1", "x", "×", "✓", "✔", "√", "true", "wahr", "waar", "vrai", "verdadero"}
_GAPS = {"", "0", "-", "false", "falsch", "onwaar", "faux", "falso"}
# Answers that head a column, but would not stand in a cell.
_HEADINGS = {
    "for": "yeas; ayes; ja stimme; ja stimmen",
    "against": "nays; noes; nein stimme; nein stimmen",
    "neutral": "abstentions; present; enthaltungen; onthoudingen; abstenciones",
    "missing": """invalid; void; spoiled; excused; paired; no vote; not voted; not present
        ungültig; ungueltig; nichtabgegeben; nicht abgegeben; entschuldigt; nicht teilgenommen
        ongeldig; niet gestemd; niet deelgenomen; nul; non votant; excusé; nulo; no vota
        无效; 無效; 未投票""",
}
_BEFORE_ANSWER = re.compile(r"[\s_:.=/(\[–-]+(?=[^\W\d_])")
_MOST_WORDS = 5
_SAMPLE_ROWS = 20


@dataclass(frozen=True)
class Ticks:
    """``ticked[row, k]`` tells whether a row gives ``answers[k]``, which heads ``columns[k]``."""

    columns: list[int]
    answers: list[str]
    ticked: Mask

    @classmethod
    def under(cls, sheet: Sheet, answers: Mapping[int, str]) -> "Ticks | None":
        """The ticks in these columns, if they hold nothing else and include for and against."""
        if not set(map(_side, answers.values())) >= {1, -1}:
            return None
        if any(first_stray(sheet, column) is not None for column in answers):
            return None
        ticked = np.column_stack([sheet.body.rows_where(column, _is_tick) for column in answers])
        return cls(list(answers), list(answers.values()), ticked)

    @classmethod
    def of(cls, sheet: Sheet) -> "Ticks | None":
        """The ticks in the columns whose whole header is an answer."""
        if not any(
            _is_answer(sheet.header[column]) for column in _columns_starting_with_marks(sheet)
        ):
            return None
        return cls.under(sheet, answer_columns(sheet))

    def first_double(self) -> int | None:
        """The first row with more than one tick."""
        doubles = self.ticked.sum(axis=1) > 1
        return int(doubles.argmax()) if doubles.any() else None

    def chosen(self) -> list[str]:
        """Each row's answer, which is empty where there is no tick."""
        answers = np.array(self.answers, dtype=object)[self.ticked.argmax(axis=1)]
        return list(np.where(self.ticked.any(axis=1), answers, ""))


def answer_columns(sheet: Sheet) -> dict[int, str]:
    """The columns that an answer heads, whatever they hold, each with its answer."""
    answers = {at: name for at, name in enumerate(sheet.header) if _is_answer(name)}
    if spelling(answers.get(0, "")) in ("no", "n") and first_stray(sheet, 0) is not None:
        del answers[0]  # "No." numbers the rows.
    return answers


def first_stray(sheet: Sheet, column: int) -> int | None:
    """The first row whose cell is neither a tick nor the lack of one."""
    fits = sheet.body.rows_where(column, _is_mark)
    return None if fits.all() else int(fits.argmin())


def ticked_questions(sheet: Sheet) -> dict[str, Ticks]:
    """The ticks of each question whose columns are headed like "Tax_yes" and "Tax [no]"."""
    groups: dict[str, dict[int, str]] = {}
    for column in _columns_starting_with_marks(sheet):
        if parts := _question_and_answer(sheet.header[column]):
            groups.setdefault(parts[0], {})[column] = parts[1]
    found = {question: Ticks.under(sheet, answers) for question, answers in groups.items()}
    return {
        question: ticks
        for question, ticks in found.items()
        if ticks and ticks.ticked.any() and ticks.first_double() is None
    }


def with_answers(sheet: Sheet, questions: Mapping[str, Ticks]) -> Sheet:
    """The sheet with one column of answers in the place of each question's ticks."""
    header, cells, texts = list(sheet.header), sheet.body.cells.copy(), list(sheet.body.texts)
    codes = {"": BLANK}
    for question, ticks in questions.items():
        for answer in ticks.answers:
            if codes.setdefault(answer, len(texts)) == len(texts):
                texts.append(answer)
        header[ticks.columns[0]] = question
        cells[:, ticks.columns[0]] = [codes[answer] for answer in ticks.chosen()]
    spent = {column for ticks in questions.values() for column in ticks.columns[1:]}
    answered = replace(sheet, header=header, body=replace(sheet.body, cells=cells, texts=texts))
    if sheet.questions is not None:
        answered = replace(answered, questions={**sheet.questions, **{q: q for q in questions}})
    return answered.with_columns(at for at in range(len(header)) if at not in spent)


def knowing_headings(vocabulary: Vocabulary) -> Vocabulary:
    """The vocabulary, with the answers that only head a column."""
    return replace(vocabulary, codes={**_heading_codes(), **vocabulary.codes})


def without_totals(sheet: Sheet, reading: Reading | None = None) -> Sheet:
    """The sheet without a last row that counts the ticks above it."""
    above = sheet.with_rows(slice(-1))
    ticks = Ticks.of(above) if above.body.height else None
    if ticks is None or ticks.ticked.sum() < 2:
        return sheet
    totals = [spelling(sheet.body.text(-1, column)) or "0" for column in ticks.columns]
    if totals != [str(count) for count in ticks.ticked.sum(axis=0)]:
        return sheet
    if reading:
        reading.notes.append(f"Skipped row {sheet.body.rows[-1]}, which holds the totals.")
    return above


def _question_and_answer(header: str) -> tuple[str, str] | None:
    """A header split before its answer: the longest known one at its end, or the last word."""
    header = header.rstrip("])")
    gaps = [gap for gap in _BEFORE_ANSWER.finditer(header) if gap.start()][-_MOST_WORDS:]
    splits = [(header[: gap.start()], header[gap.end() :]) for gap in gaps]
    return next((each for each in splits if _is_answer(each[1])), splits[-1] if splits else None)


def _is_answer(header: str) -> bool:
    """Whether a header is a word for an answer. Numbers and signs more often head issues."""
    if not any(map(str.isalpha, header)):
        return False
    spelt = spelling(header)
    return spelt in _heading_codes() or known_word(spelt) is not None


def _side(answer: str) -> Fraction | int | None:
    spelt = spelling(answer)
    if spelt in _heading_codes():
        return _heading_codes()[spelt].rating
    return word.side if (word := known_word(spelt)) else None


def _is_tick(text: str) -> bool:
    return spelling(text) in _TICKS or plain_number(text) == 1


def _is_mark(text: str) -> bool:
    """Whether a cell is a tick, or says that there is none."""
    word = known_word(spelling(text))
    is_gap = spelling(text) in _GAPS or plain_number(text) == 0 or (word and word.side is None)
    return bool(is_gap) or _is_tick(text)


def _columns_starting_with_marks(sheet: Sheet) -> list[int]:
    """The columns that may hold ticks. This spares an ordinary table a look at each header."""
    top = sheet.body.cells[:_SAMPLE_ROWS]
    # The first call of np.unique imports numpy.ma, which takes longer than reading a small table.
    marks = [code for code in set(top.ravel().tolist()) if _is_mark(sheet.body.texts[code])]
    return list(map(int, np.flatnonzero(np.isin(top, marks).all(axis=0))))


@cache
def _heading_codes() -> Mapping[str, Meaning]:
    """The meanings of ``_HEADINGS``. Parsing builds the grammar of wording, so it is put off."""
    return parse_codes(
        {name: word for word, names in _HEADINGS.items() for name in re.split("[;\n]", names)}
    )
