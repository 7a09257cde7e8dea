"""Guessing the legacy code page of a few words.

charset-normalizer's statistics need more text than a list of names has, so the rules of spelling
decide. It is asked only where they leave a script other than Latin open.
"""

import re
from functools import cache

# For each code page, commonest first: what each of its languages adds to the letters a to z.
_WESTERN = (
    "àâæçéèêëîïôœùûüÿ äöüßé áéíóúüñ áàâãçéêíóôõú àèéìòóù àçéèíïòóúü æøåéü åäöéüšž áðéíóúýþæö äöõüšž"
)
_CENTRAL = "áčďéěíňóřšťúůýž áäčďéíĺľňóôŕšťúýž ąćęłńóśźż áéíóöőúüű čćđšž ăâîşţ äöüß"
_ALPHABETS = {
    "cp1252": _WESTERN,
    "mac_roman": _WESTERN,
    "cp850": _WESTERN,
    "cp1250": _CENTRAL,
    "cp1254": "çğıöşüâîû",
    "cp1257": "ąčęėįšųūž āčēģīķļņšūž äöõüšž",
    "iso8859_2": _CENTRAL,
}
_OTHER_ALPHABETS = ("cp1251", "cp1253", "cp1255", "cp1256")
_EAST_ASIAN = ("gb18030", "big5", "cp932", "cp949")
# Letters in places where their languages seldom or never put them.
_MISPLACED = re.compile(
    r"""\B(?<!al)þ | \b[ðğ] | ý[^a-z]*[ðý] | y[ýõ] | õ\b | ã[^aeios] | ñ[^aeiouáéíóú]
    | [èìòù][aeiouyáíý] | à[aeo] | ì\B | èk | ç[^aouãõâàûóıiçeöülmk]
    | ø[aí] | [aeiou]øi | [^aeioulnr]æ\b | [aeiouø]æ
    | [^aeiouıöüâ]ğ | [^\Waeiouyáéíóúůýě]ř[^\Waeiouyáéíóúůýě]
    | [ךםןףץ]\B | ς\B | \Bσ\b | \b[ъыь] | [^\Wаеёиоуыэюяії]й | [ةى]\B""",
    re.VERBOSE,
)
# Text that keeps to a code page's punctuation and common characters.
_EVERYDAY_CHARACTERS = {
    "gb18030": rb"(?:[\0-\x7f]|[\xa1-\xd7][\xa1-\xfe])*+",
    "cp932": rb"(?:[\0-\x7f]|[\x81-\x9f][\x40-\xfc])*+",
    "big5": rb"(?:[\0-\x7f]|[\xa1-\xc6][\x40-\x7e\xa1-\xfe])*+",
}
_HANGUL = rb"(?:[\0-\x7f]|[\xb0-\xc8][\xa1-\xfe])*+"
# Chinese also decodes as Hangul, but as syllables of which most are rare.
_COMMON_HANGUL = frozenset(
    "가각간갈감강같개거건것게격견결경계고곡공과관광교구국군권규그근금급기길김나난날남내너년노녹"
    "논농는늘능니다단달담답당대더데도독동되된두드든들등디따때라락란람래략량러런레려력련렬령례로"
    "록론료류률르른를름리린림립마만많말매면명모목무문물미민바박반발방배백버번법변별병보복본봉부"
    "북분불비사산살삼상새색생서석선설성세소속손송수숙순술스습승시식신실심아안않알야약양어언업없"
    "었에여역연열영예오온와완외요용우운울원월위유육윤율으은을음응의이익인일임입있자작장재저적전"
    "절점정제조족존종좋좌주준중즈증지직진질집차찬참창채책처천철청체초총최추축출충취치친카크타탁"
    "태택터토통투트특파판편평포표품프피필하학한할함합항해행향허험혁현협형혜호홍화확환활황회효후"
    "훈희힘"
)
_PUNCTUATION = "’‘“”„–—…€£§°«»¿¡´\xa0"
# Signs of cp1252 where Western text has them. Other code pages have letters for these bytes.
_WESTERN_SIGNS = re.compile(
    r"""^([•·€£¥½¼¾©®™±×÷†‡‰¶§–—…\xa0])\1*$ | ^[•‹] | [®™›]$ | ^[ck]?m[²³]$ | ^µ(?=[a-z]$)
    | (?<=[a-zé])[·\xad](?=[a-z]) | ^«?\xa0+ | \xa0+»?$ | \xa0{2,}""",
    re.VERBOSE,
)
_MOST_WORDS = 2000
_MOST_OTHERS = 3
# No byte of a double-byte character is as low as these separators.
_SEPARATORS = re.compile(rb"[\0-\x2f\x3a-\x3f]+")
_LETTERS = re.compile(rb"[A-Za-z\x80-\xff]+")
_DENSE = re.compile(rb"[\x80-\xff]{3}|^[\x80-\xff]{2}$")


def foreign_words(sample: bytes) -> list[bytes]:
    """The distinct words that are not ASCII. The last may be cut short, and is only a fallback."""
    *whole, last = _SEPARATORS.split(sample)
    words = [word for word in dict.fromkeys(whole) if not word.isascii()]
    return words[:_MOST_WORDS] or [last]


def likely_code_pages(words: list[bytes]) -> tuple[str | None, list[str]]:
    """The best guess, if there is one, and the other code pages that give a likely reading."""
    sample = b" ".join(words)
    unsigned = map(_without_signs, _LETTERS.findall(sample))
    runs = [run for run in unsigned if not run.isascii()][:_MOST_WORDS]
    oddness = _oddness_by_code_page(runs, tuple(_ALPHABETS))
    latin, *rivals = _latin_code_pages(runs, oddness)
    looks_latin = 2 * sum(map(_is_dense, runs)) < len(runs)
    everyday = _everyday_scripts(sample)
    is_likelier_east_asian = bool(everyday) and 2 * oddness[latin] > len(runs)
    if not runs or (looks_latin and not is_likelier_east_asian):
        return latin, _differing(sample, latin, rivals + (everyday if latin != "cp1252" else []))
    oddness = _oddness_by_code_page(runs, _OTHER_ALPHABETS)
    ranked = sorted(oddness, key=oddness.__getitem__)
    plausible = {name: oddness[name] for name in ranked if 2 * oddness[name] <= len(runs)}
    # One stray pair of bytes in a whole file is no evidence of another script.
    is_stray = sum(byte > 0x7F for run in runs for byte in run) <= 2
    is_western = is_stray and "\ufffd" not in sample.decode("cp1252", "replace")
    guess = "cp1252" if is_western else _other_script(sample, everyday, plausible)
    # Letters that are all accented are Latin only in a short word: "Çığ", "Šķēle".
    latin_too = [latin, *rivals] if re.search(rb"[A-Za-z]", sample) and not everyday else []
    return guess, _differing(sample, guess, [*everyday, *plausible, *latin_too, *_EAST_ASIAN])


def _is_dense(run: bytes) -> bool:
    """Whether a run has too few plain letters for a word in a Latin script."""
    plain = sum(byte < 0x80 for byte in run)
    return _DENSE.search(run) is not None and 3 * plain < len(run)


def _without_signs(run: bytes) -> bytes:
    """The run without signs such as € and ®, where Western text would have them."""
    text = run.decode("cp1252", "surrogateescape")
    return _WESTERN_SIGNS.sub("", text).encode("cp1252", "surrogateescape")


def _latin_code_pages(runs: list[bytes], oddness: dict[str, int]) -> list[str]:
    """The Latin code pages that are about as good as the best, likeliest first."""

    def rank(name: str) -> tuple[int, bool, int]:
        # Western files often mix languages. Of the others, one that fits a single language wins.
        text = _lower(b" ".join(runs).decode(name, "replace"))
        return oddness[name], name != "cp1252", _strangers(text, name)

    bound = min(oddness.values()) + 1 + len(runs) // 5
    return sorted((name for name in oddness if oddness[name] <= bound), key=rank)


def _everyday_scripts(sample: bytes) -> list[str]:
    """The East Asian code pages in which the sample is everyday text, likeliest first."""
    names = [name for name, script in _EVERYDAY_CHARACTERS.items() if re.fullmatch(script, sample)]
    korean = sample.decode("cp949", "replace")
    letters = [letter for letter in korean if letter.isalpha() and not letter.isascii()]
    if "\ufffd" in korean or not letters:
        return names
    is_common = 4 * sum(letter in _COMMON_HANGUL for letter in letters) >= 3 * len(letters)
    if is_common:
        return ["cp949", *names]
    return [*names, "cp949"] if re.fullmatch(_HANGUL, sample) else names


def _other_script(sample: bytes, everyday: list[str], oddness: dict[str, int]) -> str | None:
    """The code page of text that is not Latin. ``oddness`` has the plausible alphabets."""
    if everyday:
        return everyday[0]
    least = min(oddness.values(), default=0)
    best = [name for name in oddness if oddness[name] == least]
    # Hebrew looks like other alphabets in lower case, but keeps five letters for a word's end.
    if "cp1255" in best and len(set(re.findall(rb"[\xe0-\xfa]", sample))) > 3:
        return "cp1255"

    from charset_normalizer import from_bytes

    # Korean would have shown itself by its common syllables.
    candidates = [*_EVERYDAY_CHARACTERS, *(best or _OTHER_ALPHABETS)]
    match = from_bytes(sample, cp_isolation=candidates).best()
    return match.encoding if match else next(iter(best), None)


def _differing(sample: bytes, guess: str | None, names: list[str]) -> list[str]:
    """One code page for each reading other than the guess's."""
    name_of_reading: dict[str, str] = {}
    for name in [guess, *names] if guess else names:
        name_of_reading.setdefault(sample.decode(name, "replace"), name)
    valid = [name for text, name in name_of_reading.items() if "\ufffd" not in text]
    return [name for name in valid if name != guess][:_MOST_OTHERS]


def _oddness_by_code_page(words: list[bytes], names: tuple[str, ...]) -> dict[str, int]:
    return {name: sum(_oddness(word, name) for word in words) for name in names}


def _oddness(word: bytes, encoding: str) -> int:
    """Counts what a word of the code page's languages would not have."""
    text = word.decode(encoding, "replace")
    symbols = sum(not letter.isalpha() and letter not in _PUNCTUATION for letter in text)
    inside = sum(not letter.isalpha() and letter not in "’–—´\xa0" for letter in text[1:-1])
    capitals = sum(
        letter.isupper() and not letter.isascii() and not text.isupper() for letter in text[1:]
    )
    lower = _lower(text)
    misspelt = len(_MISPLACED.findall(lower)) + _strangers(lower, encoding)
    return symbols + inside + capitals + misspelt + 100 * text.count("\ufffd")


def _lower(text: str) -> str:
    return text.replace("İ", "i").lower()


def _strangers(word: str, encoding: str) -> int:
    """How many of a word's letters lie outside the alphabet that suits it best."""
    letters = {letter for letter in word if letter.isalpha() and not letter.isascii()}
    if encoding in _ALPHABETS:
        return min(len(letters - alphabet) for alphabet in _alphabets(encoding))
    # The Arabic code page has some French letters too.
    return sum(letter < "\u0370" for letter in letters)


@cache
def _alphabets(encoding: str) -> list[frozenset[str]]:
    return [frozenset(letters + "ªº") for letters in _ALPHABETS[encoding].split()]
