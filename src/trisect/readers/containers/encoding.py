"""Finding the encoding of a text file: given, marked, valid UTF-8, or else guessed."""

import codecs
from typing import IO

from trisect.base.errors import InputError, mention, quote
from trisect.readers.containers.code_pages import foreign_words, likely_code_pages
from trisect.readers.containers.stream import chunks, start_of
from trisect.readers.options import Reading

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE_BYTES = 2**16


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
    return _guessed(foreign, reading)


def _guessed(sample: bytes, reading: Reading) -> str:
    """The likeliest code page of the sample, with a note that shows the other likely ones."""
    if len(sample) < _SAMPLE_BYTES:
        sample += b"\n"  # The sample was not cut, so its last word is whole.
    words = foreign_words(sample)
    guess, others = likely_code_pages(words)
    # The words on which the readings differ show best which is right.
    shown = [name for name in (guess, *others) if name]
    words.sort(key=lambda word: -len({word.decode(name, "replace") for name in shown}))
    example = {name: quote(b" ".join(words[:3]).decode(name, "replace")) for name in shown}
    choices = "; ".join(f"{mention('encoding', name)} for {example[name]}" for name in others)
    advice = choices or mention("encoding")
    if guess is None:
        raise reading.error(f"the text is not UTF-8, and its code page is unclear. Give {advice}.")
    reading.notes.append(
        f"{reading.source} is not UTF-8, and was read as {guess}, as in {example[guess]}. "
        f"If that looks wrong, give {advice}."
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
    """The encoding that a byte order mark shows, or the zero bytes of UTF-16 without one."""
    for mark, name in _BYTE_ORDER_MARKS:
        if start.startswith(mark):
            return name
    # Separators and digits have a zero byte on one side in UTF-16.
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) > max(len(start) // 10, 4 * min(even, odd)):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None
