"""What the formats of ballots share: their lines, and the few options that apply to them."""

import codecs
import io
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from fractions import Fraction
from typing import IO

from trisect.base.errors import mention, quote
from trisect.base.phrases import listed
from trisect.readers.containers.stream import start_of
from trisect.readers.options import TABLE_OPTIONS, Reading
from trisect.readers.vocabulary import parse_codes
from trisect.table.rating_words import spelling

_LONGEST_LINE = 2**22


@contextmanager
def lines_of(stream: IO[bytes], encoding: str, reading: Reading) -> Iterator[Iterator[str]]:
    """The lines of a text file, one at a time."""
    text = io.TextIOWrapper(stream, encoding)
    try:
        yield _lines(text, reading)
    except UnicodeError as error:
        raise reading.error(
            f"the text is not valid {encoding}. Save it as UTF-8, or give {mention('encoding')}."
        ) from error
    finally:
        text.detach()


def _lines(text: IO[str], reading: Reading) -> Iterator[str]:
    while line := text.readline(_LONGEST_LINE):
        if len(line) == _LONGEST_LINE:
            raise reading.error(f"a line is longer than the limit of {_LONGEST_LINE:,} characters.")
        yield line.lstrip("\ufeff")


def opening(stream: IO[bytes], size: int) -> bytes:
    """The start of the content, which reads as ASCII even if it was saved as UTF-16."""
    start = start_of(stream, size)
    is_utf16 = start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    return start.decode("utf-16", "replace").encode() if is_utf16 else start


def refuse_table_options(reading: Reading, what: str, but: Collection[str] = ()) -> None:
    """Stop at an option that is about rows, columns or cells."""
    reading.refuse([name for name in TABLE_OPTIONS if name not in {"codes", *but}], what)
    reading.refuse_no_header(what)


def coded(answers: Iterable[str], reading: Reading) -> dict[str, Fraction | None]:
    """The ratings that ``codes`` gives to some of these answers. It must name no others."""
    spellings = {answer: spelling(answer) for answer in answers}
    codes = parse_codes(reading.options.get("codes") or {})
    if strays := sorted(codes.keys() - spellings.values()):
        raise reading.error(
            f"{mention('codes')} names {listed(list(map(quote, strays)))}, but the answers "
            f"here are {listed(list(map(quote, spellings)), most=30)}."
        )
    return {answer: codes[spelt].rating for answer, spelt in spellings.items() if spelt in codes}


def note_count(stated: str | None, found: int, what: str, reading: Reading) -> None:
    """Note a count that differs from the file's own, the only sign that it was cut short."""
    if stated and stated != str(found):
        reading.notes.append(
            f"The file gives its number of {what} as {quote(stated)}, but holds {found:,}. "
            "It may be cut short, or edited."
        )
