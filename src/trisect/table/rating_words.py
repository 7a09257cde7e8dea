"""The words and signs in which people write ratings."""

import re
import unicodedata
from typing import NamedTuple

STRONG, PLAIN, MILD = 3, 2, 1
"""The strengths of agreement wording: strongly agree, agree, somewhat agree."""

# Each entry lists English, German, Dutch, French, Spanish and Chinese.
_SIDES = {
    1: """+; yes; y; yea; aye; for; in favour; in favor; support; supports; true; pro
        ja; j; dafür; zustimmung; wahr
        voor; waar
        oui; pour; vrai
        sí; a favor; verdadero
        是; 赞成; 贊成; 支持""",
    0: """abstain; abstains; abstained; abstention
        enthaltung; enthalten
        onthouding; onthouden
        abstención
        弃权; 棄權""",
    -1: """no; n; nay; against; oppose; opposes; opposed; false; con; contra
        nein; dagegen; ablehnung; falsch
        nee; neen; tegen; onwaar
        non; contre; faux
        en contra; falso
        否; 反对; 反對; 不支持; 不赞成""",
}
_AGREEMENT = {
    STRONG: """strongly agree; agree strongly; completely agree; totally agree; fully agree
        stimme voll zu; stimme voll und ganz zu; stimme völlig zu; stimme stark zu
        stimme vollkommen zu; trifft voll zu; trifft voll und ganz zu
        helemaal eens; helemaal mee eens; zeer eens; zeer mee eens; volledig mee eens
        sterk mee eens; volledig eens
        tout à fait d'accord; entièrement d'accord; totalement d'accord; fortement d'accord
        totalmente de acuerdo; muy de acuerdo; completamente de acuerdo
        非常同意; 完全同意; 强烈同意; 很同意; 非常赞成""",
    PLAIN: """agree
        stimme zu; trifft zu
        eens; mee eens
        d'accord
        de acuerdo
        同意""",
    MILD: """somewhat agree; agree somewhat; slightly agree; tend to agree; rather agree
        stimme eher zu; stimme etwas zu; trifft eher zu
        enigszins mee eens; enigszins eens; beetje mee eens; een beetje mee eens; eerder eens
        eerder mee eens
        plutôt d'accord; un peu d'accord
        algo de acuerdo; parcialmente de acuerdo; más bien de acuerdo; un poco de acuerdo
        有点同意; 有點同意; 比较同意; 比較同意; 有些同意; 基本同意""",
    0: """neutral; neither; neither agree nor disagree; neither agree or disagree
        neither disagree nor agree
        weder noch; teils teils; stimme weder zu noch lehne ab
        neutraal; geen van beide; niet eens niet oneens; noch eens noch oneens
        niet mee eens niet mee oneens; noch mee eens noch mee oneens
        neutre; ni d'accord ni pas d'accord; ni d'accord ni en désaccord
        ni en accord ni en désaccord
        neutro; ni de acuerdo ni en desacuerdo
        中立; 一般; 既不同意也不反对; 既不同意也不不同意""",
    -MILD: """somewhat disagree; disagree somewhat; slightly disagree; tend to disagree
        rather disagree
        stimme eher nicht zu; lehne eher ab; trifft eher nicht zu
        enigszins mee oneens; enigszins oneens; beetje mee oneens; een beetje mee oneens
        eerder oneens; eerder mee oneens
        plutôt pas d'accord; plutôt en désaccord; un peu en désaccord
        algo en desacuerdo; parcialmente en desacuerdo; más bien en desacuerdo
        un poco en desacuerdo
        有点不同意; 有點不同意; 比较不同意; 比較不同意; 有些不同意; 不太同意""",
    -PLAIN: """disagree
        stimme nicht zu; lehne ab; trifft nicht zu
        oneens; mee oneens; niet mee eens
        pas d'accord; en désaccord
        en desacuerdo
        不同意""",
    -STRONG: """strongly disagree; disagree strongly; completely disagree; totally disagree
        fully disagree
        stimme überhaupt nicht zu; stimme gar nicht zu; stimme ganz und gar nicht zu
        lehne stark ab; trifft gar nicht zu; trifft überhaupt nicht zu
        helemaal oneens; helemaal mee oneens; helemaal niet mee eens; zeer oneens
        zeer mee oneens; volledig mee oneens; sterk mee oneens; volledig oneens
        pas du tout d'accord; tout à fait en désaccord; totalement en désaccord
        fortement en désaccord
        totalmente en desacuerdo; muy en desacuerdo; completamente en desacuerdo
        非常不同意; 完全不同意; 强烈不同意; 很不同意; 强烈反对; 非常反对""",
}
_MISSING = """?; NA; N/A; #N/A; <NA>; NaN; null; missing; don't know; dont know; do not know
    I don't know; not sure; no opinion; no answer; not applicable; prefer not to say; absent
    not voting; did not vote
    weiß nicht; ich weiß nicht; weiß ich nicht; keine Angabe; keine Meinung; abwesend
    weet niet; weet ik niet; ik weet het niet; geen mening; n.v.t.; afwezig
    ne sait pas; ne sais pas; je ne sais pas; NSP; sans opinion; sans avis
    no sé; no lo sé; no sabe; NS/NC; sin opinión; ausente
    不知道; 不清楚; 缺席"""

_DASHES = dict.fromkeys(map(ord, "−‐‑‒–—―"), "-")
_APOSTROPHES = dict.fromkeys(map(ord, "’‘ʼ´`"), "'")
_WHOLE_NUMBER = re.compile(r"([+-]?) ?0*([0-9]+)(?:[.,]0*)?")
_ACCENTS = re.compile("[\u0300-\u036f]")
_BETWEEN_WORDS = re.compile(r"(?<=[^\W\d])[\s_,/-]+(?=[^\W\d])")
_NUMBERED = re.compile(r"^[0-9] ?[-=.:)]? ?| ?\([0-9]\)$")


def spelling(text: str) -> str:
    """The form in which the ways to write one word or whole number are equal.

    >>> spelling("−1.0"), spelling(" Strongly_Agree."), spelling("Sí")
    ('-1', 'strongly agree', 'si')
    """
    if not text.isascii():
        text = unicodedata.normalize("NFKD", text.translate(_APOSTROPHES))
        text = _ACCENTS.sub("", text).translate(_DASHES)
    text = " ".join(text.casefold().split())
    if number := _WHOLE_NUMBER.fullmatch(text):
        return ("-" if number[1] == "-" and number[2] != "0" else "") + number[2]
    return _BETWEEN_WORDS.sub(" ", text.rstrip(".!。") or text)


class Word(NamedTuple):
    """A side (1, 0 or -1; None for missing), and a strength where it is agreement wording."""

    side: int | None
    strength: int | None = None


def known_word(spelt: str) -> Word | None:
    """What a spelling means, if it is known. Survey tools may number their agreement wording."""
    if spelt in _WORDS:
        return _WORDS[spelt]
    word = _WORDS.get(_NUMBERED.sub("", spelt))
    return word if word and word.strength is not None else None


def _spellings(entry: str) -> list[str]:
    return [spelling(word) for word in re.split("[;\n]", entry)]


_WORDS = {
    **{str(side): Word(side) for side in (1, 0, -1)},
    **dict.fromkeys(["", *_spellings(_MISSING)], Word(None)),
    **{word: Word(side) for side, entry in _SIDES.items() for word in _spellings(entry)},
    **{
        word: Word((level > 0) - (level < 0), abs(level))
        for level, entry in _AGREEMENT.items()
        for word in _spellings(entry)
    },
}
