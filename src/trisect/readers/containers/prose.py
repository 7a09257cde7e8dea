"""Telling running text from a table, though both have commas."""

import re
from collections.abc import Callable
from itertools import pairwise

from trisect.readers.evidence import is_sentence

_SAMPLE_LINES = 100
_WORD = re.compile(r"[^\W\d_]\S*")
_FULL_STOPS = tuple(".!?。！？")


def is_prose(head: str, delimiter: str, is_value: Callable[[str], bool]) -> bool:
    """Whether it is mostly sentences, and no two lines in a row are rows of cells."""
    lines = list(filter(None, map(str.strip, head.splitlines())))[:_SAMPLE_LINES]
    # Punctuation has a space after it, or stands within a number or before a closing quote.
    tight = re.compile(r"\t" if delimiter == "\t" else rf"(?<!\d){re.escape(delimiter)}[^\s\"”’]")

    def is_row(line: str) -> bool:
        cells = [cell.strip(' "') for cell in line.split(delimiter, _SAMPLE_LINES)]
        has_cells = tight.search(line) or f'"{delimiter}"' in line or line.endswith(delimiter * 2)
        return bool(has_cells) or 2 * sum(map(is_value, cells)) >= len(cells)

    if any(map(all, pairwise(map(is_row, lines)))):
        return False
    widths = {line.count(delimiter) for line in lines}
    is_rectangle = len(lines) > 1 and len(widths) == 1 and widths != {0}
    if is_rectangle and not lines[0].endswith(_FULL_STOPS):
        return False
    # Answers repeat, and so count once. A space between numbers makes no sentence.
    worded = {line for line in lines if 2 * len(_WORD.findall(line)) > len(line.split())}
    sentences = (line for line in worded if is_sentence(line) and not is_row(line))
    return 3 * sum(map(len, sentences)) > 2 * sum(map(len, lines))
