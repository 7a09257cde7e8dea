"""Shortened labels keep what differs."""

from random import Random

import pytest

from trisect.base.labels import Labels

LENGTHS = (8, 14, 18, 22, 26, 40, 44, 45, 60, 70, 110, 200)
PARK = "Please tell us how far you agree with these proposals for the park."
PIECES = (
    PARK,
    " - ",
    " [",
    "]",
    " ",
    "  ",
    "…",
    " #2",
    "#1",
    "[A] ",
    "a",
    "b",
    "工会" * 20,
    "\x01",
)


def texts(names, longest, labels=None, *, stems=True):
    found = Labels(names, labels or {}, stems=stems)
    return [found.text(name, longest) for name in names], found.legend()


@pytest.mark.parametrize("seed", range(150))
def test_no_two_are_the_same_and_each_fits(seed):
    random = Random(seed)

    def words():
        return "".join(random.choices((*PIECES, "\\x01"), k=random.randint(1, 4)))

    stems = [words() for _ in range(3)]
    drawn = [random.choice(stems) + words() + random.choice(stems) for _ in range(25)]
    names = list(dict.fromkeys([*drawn[:15], *(words() for _ in range(10)), "q1", "q2", "3"]))
    labels = {name: random.choice(drawn) for name in names if random.random() < seed % 3 / 2}
    for longest in (*LENGTHS, None):
        shown, legend = texts(names, longest, labels, stems=seed % 5 > 0)
        assert len(set(shown)) == len(names)
        assert longest is None or max(map(len, shown)) <= longest
        assert len(dict(legend)) == len(legend)


@pytest.mark.parametrize("seed", range(40))
def test_the_one_word_that_differs_stays_wherever_it_is(seed):
    random = Random(seed)
    words = random.choices(["we", "should", "keep", "the", "library", "open"], k=40)
    at, own = random.randint(0, 40), ["gladly", "never", "seldom"]
    wholes = [" ".join([*words[:at], word, *words[at:]]) for word in own]
    names, labels = (wholes, {}) if seed % 2 else ("xyz", dict(zip("xyz", wholes, strict=True)))
    for longest in LENGTHS[3:]:
        shown, _ = texts(names, longest, labels, stems=seed % 4 < 2)
        # Where the cut falls inside the word, its first letter still tells them apart.
        assert len({text.split(" ", 1)[1] if labels else text for text in shown}) == 3
        assert not any("#" in text for text in shown)
        if not longest - 16 < len(" ".join(words[:at])) < longest:
            assert all(word in text for word, text in zip(own, shown, strict=True))


def test_each_family_has_a_letter_and_the_legend_has_those_in_use():
    roads = "How much do you support each plan for the roads?"
    names = [f"{PARK} - Dogs", f"{roads} [Tolls]", "Tax", f"{PARK} - Tolls", f"{roads} [Lanes]"]
    assert texts(names, 40) == (
        ["[A] Dogs", "[B] Tolls", "Tax", "[A] Tolls", "[B] Lanes"],
        [("[A]", PARK), ("[B]", roads)],
    )
    labels = Labels(names, {}, stems=True)
    labels.text(names[1], 40)
    assert labels.legend() == [("[B]", roads)]
    assert texts(names, None) == (names, [])


def test_short_texts_stay_as_they_are():
    names = ["Your view [Dogs]", "Your view [Cats]"]
    assert texts(names, 40) == (names, [])


def test_a_number_never_makes_one_text_read_like_another():
    assert texts(["a b", "a  b", "a b #1"], 40)[0] == ["a b #1", "a b #2", "a b #1 #3"]


def test_a_hundred_thousand_issues_stay_apart():
    names = [f"{PARK} {at % 500} [{PARK} Plan {at}]" for at in range(100_000)]
    shown, legend = texts(names, 44)
    assert len(legend) == 500
    assert all(text.endswith(str(at)) for at, text in enumerate(shown))
    assert len(set(shown)) == len(names)


def test_a_roll_call_keeps_its_subject_beside_the_routine_question():
    names = [
        f"PN{number} – A nominee, of Ohio, to be a federal judge – On {question}"
        for number in range(20)
        for question in ("the Nomination", "Cloture")
    ]
    shown, legend = texts(names, 44)
    assert legend == []
    assert shown[:2] == [
        f"PN0 – A nominee, of Ohio, to…{end}" for end in ("the Nomination", "Cloture")
    ]
