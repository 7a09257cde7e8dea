"""Why a cell is not a rating, and what is most likely to mend it."""

import difflib
from collections.abc import Sequence

from trisect.base.errors import quote
from trisect.base.mentions import mention
from trisect.readers.vocabulary import Kind, Vocabulary
from trisect.table.rating_words import spelling

_OFTEN_MISTYPED = (
    "for",
    "neutral",
    "against",
    "agree",
    "disagree",
    "abstain",
    "support",
    "oppose",
    "yes",
)


def refusal(text: str, column: str, neighbours: Sequence[str], vocabulary: Vocabulary) -> str:
    """``neighbours`` are the distinct texts of its column. It names both --codes and --ignore."""
    ignore = f"{mention('ignore', column)}"
    if vocabulary.meaning(text).kind & Kind.INVALID:
        power = vocabulary.exponent
        return f"{quote(text)} is not an orthopair: a^{power} + b^{power} is more than 1."
    if vocabulary.exponent or vocabulary.scale:
        expected = (
            "a pair such as (0.7, 0.2)" if vocabulary.exponent else f"on the {mention('scale')}"
        )
        return (
            f"{quote(text)} is not {expected}. Give it a meaning, as in "
            f"{mention('codes', f'{text}=missing')}, or drop the column with {ignore}."
        )
    spelt, start = spelling(text), f"{quote(text)} is not a rating."
    if spelt.lstrip("-").replace(".", "").replace(",", "").isdigit():
        if vocabulary.codes:
            return f"{start} Add it to {mention('codes')}, as in {spelt}=missing, or use {ignore}."
        return (
            f"{start} Say what numbers mean, as in "
            f"{mention('codes', '1=for,2=neutral,3=against,9=missing')} or "
            f"{mention('scale', '1:5')}. Weights go in a row or column called weight (see "
            f"{mention('weight_column')}). "
            f"Or drop the column with {ignore}."
        )
    if close := difflib.get_close_matches(spelt, _OFTEN_MISTYPED, 1, cutoff=0.65):
        return (
            f"{start} Did you mean {quote(close[0])}? If not, see {mention('codes')} and "
            f"{mention('ignore')}."
        )
    codes = f"{mention('codes', f'{text}=neutral')}"
    kinds = [vocabulary.meaning(each).kind for each in neighbours]
    if (
        kinds.count(Kind.OTHER) >= sum(bool(kind & Kind.RATING) for kind in kinds)
        and len(spelt) > 9
    ):
        return f"{start} If the column holds remarks, use {ignore}. If not, see {mention('codes')}."
    return f"{start} Say what it means, as in {codes}, or drop the column with {ignore}."
