"""What a score sheet has in place of ratings: options, the parties' points, and the rules."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from trisect.base.errors import InputError, quote
from trisect.base.exact import is_percentage, number_text, to_fraction
from trisect.base.frozen import FrozenDict
from trisect.base.names import Directory

MOST_PARTIES = 50
MOST_OPTIONS = 2000


class RedLine(StrEnum):
    """The score of an option that a party will take on no terms."""

    NEVER = "never"


Score: TypeAlias = Fraction | RedLine


class Pick(NamedTuple):
    """An option, by its issue's name and its own."""

    issue: str
    option: str

    def __str__(self) -> str:
        return f"{self.issue}={self.option}"

    @property
    def quoted(self) -> str:
        """The option as it stands in a sentence, within quotation marks."""
        return f"“{self.issue}: {self.option}”"


class WalkAway(NamedTuple):
    """The least that a party accepts: points, or a satisfaction from 0 to 1 if it ``is_share``."""

    value: Fraction
    is_share: bool = False

    @classmethod
    def of(cls, given: object, what: str) -> "WalkAway":
        """Read points such as ``40``, or a share such as ``60%``."""
        value, is_share = to_fraction(given, what), is_percentage(given)
        if is_share and not 0 <= value <= 1:
            raise InputError(f"{what} must be from 0% to 100%, or points, not {quote(given)}.")
        return cls(value, is_share)

    def __str__(self) -> str:
        return f"{number_text(100 * self.value)}%" if self.is_share else number_text(self.value)


@dataclass(frozen=True)
class SheetOption:
    """One way to settle an issue. ``scores`` lacks the parties whose cell is empty.

    It is never taken with one that it ``excludes``, and only with one of those that it ``needs``
    of each issue. ``place`` names its row in a message.
    """

    name: str
    scores: Mapping[str, Score] = field(default_factory=dict)
    cost: Fraction | None = None
    needs: tuple[Pick, ...] = ()
    excludes: tuple[Pick, ...] = ()
    place: str = field(default="", compare=False, repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "scores", FrozenDict(self.scores))


@dataclass(frozen=True)
class Scores:
    """The ``options`` of each issue, and the ``walk_aways`` of the parties that have one.

    It may be unfinished, as a form is. Only a deal needs every score.
    """

    options: Mapping[str, tuple[SheetOption, ...]]
    walk_aways: Mapping[str, WalkAway] = field(default_factory=dict)
    budget: Fraction | None = None

    def __post_init__(self) -> None:
        options = {issue: tuple(its) for issue, its in self.options.items()}
        object.__setattr__(self, "options", FrozenDict(options))
        object.__setattr__(self, "walk_aways", FrozenDict(self.walk_aways))

    def rows(self) -> Iterator[tuple[str, SheetOption]]:
        """Each option with its issue, in the sheet's order."""
        return ((issue, option) for issue, its in self.options.items() for option in its)

    def has_answered(self, party: str) -> bool:
        """Whether a party has any score."""
        return any(party in option.scores for _, option in self.rows())

    def gaps(self, party: str) -> Iterator[tuple[str, SheetOption]]:
        """A party's empty cells, but for the issues that it has left wholly empty."""
        for issue, options in self.options.items():
            if any(party in option.scores for option in options):
                yield from ((issue, option) for option in options if party not in option.scores)

    def pick(self, text: str, what: str) -> Pick:
        """The option that ``ISSUE=OPTION`` names, in any letter case."""
        issue, option = split_pick(text, Directory(list(self.options), "issue"), what)
        return Pick(issue, option_named(self, issue, option, what))

    def check(self, parties: Sequence[str], issues: Sequence[str]) -> None:
        """Refuse scores that are not of these parties and issues, or that name no option."""
        picks = [Pick(issue, option.name) for issue, option in self.rows()]
        if len(parties) > MOST_PARTIES or len(picks) > MOST_OPTIONS:
            raise InputError(
                f"A score sheet has at most {MOST_PARTIES} parties and {MOST_OPTIONS:,} options."
            )
        if tuple(self.options) != tuple(issues) or not all(self.options.values()):
            raise InputError("Each issue of a score sheet needs an option.")
        known: set[Pick] = set()
        for pick in picks:
            if pick in known or not pick.option:
                raise InputError(f"Each option of {quote(pick.issue)} needs a name of its own.")
            known.add(pick)
        for _, option in self.rows():
            for pick in (*option.needs, *option.excludes):
                if pick not in known:
                    raise InputError(f"A rule names {quote(pick)}, which is no option.")
            for party in (*option.scores, *self.walk_aways):
                if party not in parties:
                    raise InputError(f"There are scores of {quote(party)}, which is no party.")


def option_named(scores: Scores, issue: str, option: str, what: str) -> str:
    """The sheet's spelling of one of an issue's options."""
    names = [each.name for each in scores.options[issue]]
    return names[Directory(names, "option").index(option, f"{what}, issue {quote(issue)}")]


def split_pick(text: str, issues: Directory, what: str) -> Pick:
    """Split ``ISSUE=OPTION``. The issue is looked up, and the option is left as it was typed."""
    return Pick(*split_assignment(text, issues, what, "ISSUE=OPTION"))


def split_assignment(text: str, names: Directory, what: str, form: str) -> tuple[str, str]:
    """Split ``NAME=VALUE``, and look the name up. An error shows ``form`` as what to type.

    Either side may hold an equals sign, so the name is the shortest start that is known.
    """
    signs = [at for at, character in enumerate(text) if character == "="]
    if not signs:
        raise InputError(f"{what} takes {form}, not {quote(text)}.")
    at = next((at for at in signs if names.matches(text[:at])), signs[0])
    name, value = text[:at].strip(), text[at + 1 :].strip()
    return names.names[names.index(name, what)], value
