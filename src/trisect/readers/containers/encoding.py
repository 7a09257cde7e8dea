"""Finding out how a text file is encoded."""

import codecs
import re
from typing import IO

from trisect.base.errors import InputError, quote
from trisect.base.mentions import mention
from trisect.readers.containers.stream import chunks, start_of
from trisect.readers.options import Reading

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LATIN = ("cp1252", "mac_roman", "cp850", "cp1250")
_OTHERS = ["gb18030", "big5", "cp932", "cp949", "cp1251", "cp1253", "cp1255", "cp1256"]
# Text that keeps to a code page's punctuation and common characters. Hangul has the fewest lead
# bytes, and more than a few words of Chinese would not stay within them.
_EVERYDAY_CHARACTERS = {
    "cp949": rb"[\0-\x7f]*+(?:[\xb0-\xc8][\xa1-\xfe][\0-\x7f]*+){10,}+",
    "gb18030": rb"(?:[\0-\x7f]|[\xa1-\xd7][\xa1-\xfe])*+",
    "cp932": rb"(?:[\0-\x7f]|[\x81-\x9f][\x40-\xfc])*+",
}
_PUNCTUATION = "’‘“”„–—…€£§°«»¿¡´\xa0"
_SAMPLE_BYTES = 2**16
_SAMPLE_WORDS = 2000
_FOREIGN_WORD = re.compile(rb"[A-Za-z\x80-\xff]*[\x80-\xff][A-Za-z\x80-\xff]*")


def find_encoding(stream: IO[bytes], reading: Reading) -> str:
    """The encoding that is given, marked or valid; failing that a guess, with a note."""
    start = start_of(stream, 4096)
    declared = _given(reading) or _marked(start)
    # The whole stream is read in any case, which holds it to the size limit.
    decoder = codecs.getincrementaldecoder("utf-8")("replace")
    foreign, invalid, valid = b"", 0, 0
    for chunk in chunks(stream, reading):
        if declared or (chunk.isascii() and not decoder.getstate()[0]):
            continue
        text = decoder.decode(chunk)
        errors = text.count("\ufffd") - chunk.count("\ufffd".encode())
        invalid += errors
        valid += len(text) - len(text.encode("ascii", "ignore")) - errors
        if len(foreign) < _SAMPLE_BYTES:
            lines = (line for line in chunk.splitlines() if not line.isascii())
            foreign += b"\n".join(line[:_SAMPLE_BYTES] for line in lines)[:_SAMPLE_BYTES]
    invalid += len(decoder.decode(b"", final=True))
    stream.seek(0)
    if declared:
        return declared
    if b"\0" in start:
        raise reading.error("this is not a text file, a workbook or a Parquet file.")
    # A file that is mostly valid UTF-8 is damaged, and any code page would garble the rest.
    if invalid <= 0 or valid > 2 * invalid:
        return "utf-8"
    words = _FOREIGN_WORD.findall(foreign)[:_SAMPLE_WORDS]
    guess = _code_page(foreign, words, reading)
    example = quote(b" ".join(words[:3]).decode(guess, "replace"))
    reading.notes.append(
        f"{reading.source} is not UTF-8, and was read as {guess}, as in {example}. "
        f"If that looks wrong, give {mention('encoding')}."
    )
    return guess


def _given(reading: Reading) -> str | None:
    name = reading.options.get("encoding")
    if name is None:
        return None
    try:
        "a".encode(name)  # Unlike a lookup, this refuses codecs that are not for text.
    except (LookupError, ValueError):
        raise InputError(
            f"{mention('encoding')}: {quote(name)} is not an encoding, such as utf-8, cp1252 "
            "or gb18030."
        ) from None
    return codecs.lookup(name).name


def _marked(start: bytes) -> str | None:
    for mark, name in _MARKS:
        if start.startswith(mark):
            return name
    # Separators and digits have a zero byte on one side in UTF-16.
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > max(len(start) // 10, 4 * min(even, odd)):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _code_page(sample: bytes, words: list[bytes], reading: Reading) -> str:
    """Statistics need more text than a list of names has, so the common cases go by rule."""
    dense = sum(re.search(rb"[\x80-\xff]{3}|^[\x80-\xff]{2}$", word) is not None for word in words)
    oddness = {name: sum(_oddness(word, name) for word in words) for name in _LATIN}
    latin = min(oddness, key=oddness.__getitem__)
    looks_latin = 2 * dense < len(words)
    if not looks_latin or 2 * oddness[latin] > len(words):
        for name, script in _EVERYDAY_CHARACTERS.items():
            if re.fullmatch(script, sample):
                return name
    if looks_latin:
        return latin

    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=_OTHERS).best()
    if best is None:
        raise reading.error(
            f"the text is not UTF-8, and its code page is unclear. Give {mention('encoding')}."
        )
    return best.encoding


def _oddness(word: bytes, encoding: str) -> int:
    """Counts what a word in a Latin script would not have."""
    text = word.decode(encoding, "replace")
    symbols = sum(not letter.isalpha() and letter not in _PUNCTUATION for letter in text)
    inside = sum(not letter.isalpha() and letter not in "’–—´\xa0" for letter in text[1:-1])
    capitals = sum(
        letter.isupper() and not letter.isascii() and not text.isupper() for letter in text[1:]
    )
    return symbols + inside + capitals + 100 * text.count("\ufffd")
