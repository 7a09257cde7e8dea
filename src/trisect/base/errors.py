"""The one error that bad input raises, and how it quotes that input."""

import re
from collections.abc import Mapping

from trisect.base.mentions import mention_all

_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff]")
_LONGEST_QUOTE = 60


class InputError(ValueError):
    """A table, name or parameter that cannot be used. The message names the cause.

    ``option`` is the keyword whose value was refused, if the error is about one. ``advice`` has
    the keywords that would mend it, which follow the ``reason`` in a last line of the message.
    """

    def __init__(
        self,
        message: str = "",
        *,
        option: str | None = None,
        advice: Mapping[str, object] | None = None,
    ) -> None:
        super().__init__(f"{message}\nTry: {mention_all(advice)}" if advice else message)
        self.reason = message
        self.option = option
        self.advice = dict(advice or {})


def printable(text: str) -> str:
    """Spell out the characters that could move a cursor or reorder a line."""
    return _CONTROLS.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


def quote(value: object) -> str:
    """Quote a user's value for a message, short and on one line."""
    try:
        text = str(value)
    except ValueError:  # Python refuses to print very long integers.
        return "a very long number"
    if len(text) > _LONGEST_QUOTE:
        text = text[: _LONGEST_QUOTE - 1] + "…"
    return f"'{printable(text)}'"


def check_kind(given: object, kind: type | tuple[type, ...], wanted: str) -> None:
    """Refuse an argument of another type. ``wanted`` describes the right one."""
    if not isinstance(given, kind):
        raise InputError(f"This takes {wanted}, not a value of type {type(given).__name__}.")
