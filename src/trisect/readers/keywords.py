"""Checking the keywords of a function that takes a shared set of them."""

import difflib
from collections.abc import Iterable

from trisect.parameters import THRESHOLDS


def check_keywords(given: Iterable[str], known: Iterable[str]) -> None:
    """Refuse a misspelt keyword, as Python does for a function that lists its own."""
    plain_names = {threshold.alias: name for name, threshold in THRESHOLDS.items()}
    known = sorted(known)
    for keyword in given:
        if keyword not in known:
            close = difflib.get_close_matches(plain_names.get(keyword.rstrip("_"), keyword), known)
            hint = f" Did you mean {close[0]!r}?" if close else ""
            raise TypeError(f"Unexpected keyword argument {keyword!r}.{hint}")
