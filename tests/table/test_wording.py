"""The grammar of wording: degrees, sides, negation and the middle point."""

from collections import Counter
from pathlib import Path

import pytest

import trisect
from trisect.table import rating_words
from trisect.table.rating_words import MILD, PLAIN, STRONG, Word, known_word, spelling

FAULTS = Path(__file__).parents[1] / "faults"


def words(written):
    return [known_word(spelling(text)) for text in written.split("|")]


@pytest.mark.parametrize(
    ("family", "signed_degree", "written"),
    [
        ("agree", 1, "Agree a little|Slightly agree|有點同意|Légèrement d'accord"),
        ("agree", 3, "Moderately Agree|Agree mostly|Stimme überwiegend zu|Bastante de acuerdo"),
        ("agree", 4, "Agree|I agree|Ich stimme zu|Mee eens|認同|4. Agree"),
        ("agree", 5, "5 - Strongly agree|Agree strongly (5)|強烈同意|+2 Strongly agree"),
        ("agree", 6, "Stimme vollständig zu|10 = Completely agree|Estoy totalmente de acuerdo"),
        ("agree", -2, "Tend not to agree|Trifft eher nicht zu|Plutôt pas d’accord|不太認同"),
        ("agree", -4, "Do not agree|Niet akkoord|No estoy de acuerdo|Nicht einverstanden"),
        ("agree", -6, "Don't agree at all|Helemaal niet mee eens|Nada de acuerdo|極不同意"),
        ("support", 2, "Tend to support|Somewhat favor|Eher dafür|Plutôt pour|比較贊成"),
        ("support", -5, "Strongly oppose|Sterk tegen|Muy en contra|強烈反對|非常不支持"),
        ("favourable", -2, "Somewhat unfavorably|Plutôt défavorable|Algo desfavorable"),
        ("approve", 5, "Strongly approve|Approve strongly|Approuve fortement"),
        ("satisfied", -5, "Very dissatisfied|Sehr unzufrieden|Muy insatisfecho/a|非常不滿意"),
        ("acceptable", -6, "Totally unacceptable|Völlig inakzeptabel|完全不能接受"),
        ("agree", 0, "Neither agree nor disagree|Ni d'accord, ni pas d'accord|既不同意也不反對"),
        ("support", 0, "Neither oppose nor support|Weder dafür noch dagegen|Voor noch tegen"),
        ("favourable", 0, "Neither favorably nor unfavorably (neutral)"),
        (None, 0, "Neutral|3 - Neutral|Teils/teils|普通"),
    ],
)
def test_a_degree_combines_with_a_side(family, signed_degree, written):
    side, degree = (signed_degree > 0) - (signed_degree < 0), abs(signed_degree)
    strength = [0, MILD, MILD, PLAIN, PLAIN, STRONG, STRONG][degree]
    assert set(words(written)) == {Word(side, strength, degree, family)}


def test_a_bare_side_may_be_a_vote_and_has_no_strength():
    assert set(words("Support|in favour|赞成|贊成|4 - Support")) == {Word(1, None, 4, "support")}
    assert set(words("Oppose|反对|不支持|Do not support")) == {Word(-1, None, 4, "support")}
    assert words("Approve|Ablehnung") == [Word(1, None, 4, "approve"), Word(-1, None, 4, "agree")]
    assert words("Yes|棄權|Nein") == [Word(1), Word(0), Word(-1)]


def test_not_knowing_is_missing():
    written = "Unfamiliar (N/A)|Don't know / No opinion|99 - Don't know|Je ne sais pas|沒意見|"
    assert set(words(written + "|No sabe/No contesta|Weiß nicht / keine Angabe")) == {Word(None)}


@pytest.mark.parametrize(
    "text",
    [
        *("Yes, very rude", "not very", "maybe", "very", "Undecided", "5", "12", "1 yes", "I"),
        *("Not completely agree", "Don't agree completely", "Stimme nicht ganz zu", "不完全同意"),
        *("Do not oppose", "不反对", "Not at all satisfied", "Agree (disagree)", "50 agree"),
        *("Agree with Bo", "Neither agree nor agree", "Stimme teilweise zu", "(1)", "For sure"),
    ],
)
def test_nothing_is_guessed(text):
    assert words(text) == [None]


def test_no_word_has_two_meanings():
    meanings = {*rating_words._all_wording(), *rating_words._SIGNS.items()}
    counts = Counter(phrase for phrase, _ in meanings)
    assert [phrase for phrase, count in counts.items() if count > 1] == []


def test_all_wording_is_in_the_spelling_that_cells_get():
    assert [phrase for phrase in rating_words._wording() if spelling(phrase) != phrase] == []


@pytest.mark.parametrize(
    ("name", "shape", "counts"),
    [("moderately-agree.csv", (5, 3), [7, 1, 7]), ("german-wording.csv", (5, 2), [6, 0, 3])],
)
def test_surveys_read_with_no_flag(name, shape, counts):
    rows = list(trisect.read(FAULTS / name).ratings.rows())
    assert (len(rows), len(rows[0])) == shape
    assert [sum(row.count(side) for row in rows) for side in (1, 0, -1)] == counts
