"""The options of ``deal``."""

from typing import Annotated, Any, TypedDict

from trisect.base.exact import Number, to_fraction
from trisect.base.names import NameList
from trisect.base.option import ByRow, Names, Option, Parsed, Switch, Text, Whole
from trisect.questions.core.options import (
    AgendaKeywords,
    CliqueKeywords,
    Integer,
    TableOptions,
    TimeKeywords,
)
from trisect.readers.options import Conditions

_DEAL, _PRIVACY = "Deal", "Privacy"


# fmt: off
class PriorityKeywords(TypedDict, total=False):
    priorities: Annotated[Any, ByRow(
        _DEAL, "FILE",
        "How much each issue matters to each agent: a row per agent and a column per issue, of "
        "numbers from 0 up. In Python, also a mapping or a data frame.",
        otherwise="a workbook's sheet priorities, or else the issue weights")]


class _TermsKeywords(PriorityKeywords, total=False):
    settle: Annotated[Conditions | None, Option(
        _DEAL, "ISSUE=OPTION",
        "Fix an issue at one of its options. In a table of ratings, those are for, neutral, "
        "against or a number.", repeats=True)]
    walk_away: Annotated[Conditions | None, Option(
        _DEAL, "NAME=POINTS", "The least that a member accepts. With %, a satisfaction.",
        otherwise="the sheet's", repeats=True)]
    budget: Annotated[Number | None, Parsed(
        _DEAL, "N", "The most that a deal may cost.", otherwise="the sheet's", parse=to_fraction)]
    holdouts: Annotated[Integer, Whole(_DEAL, "N", "How many members may refuse.", 0)]
    essential: Annotated[NameList | None, Names(_DEAL, "NAMES", "The members who may not refuse.")]
    veto: Annotated[NameList | None, Names(
        _DEAL, "NAMES", "In a table of ratings, members who bar the side opposite to their own.")]
    offer: Annotated[Conditions | None, Option(
        _DEAL, "ISSUE=OPTION,…",
        "Also judge this deal, and improve on it. It names every issue that is not settled.",
        repeats=True)]
    top: Annotated[Integer, Whole(_DEAL, "N", "How many runners-up to give.", 3)]
    for_: Annotated[str | None, Text(
        _PRIVACY, "NAME", "Give only what this party may see: the deal, and its own figures.")]
    shared: Annotated[bool | None, Switch(
        _PRIVACY, "", "Give only what all may see: the deal, and whether it passes.")]
# fmt: on


class DealOptions(CliqueKeywords, _TermsKeywords, AgendaKeywords, TimeKeywords, TableOptions):
    """The keywords of ``deal``."""
