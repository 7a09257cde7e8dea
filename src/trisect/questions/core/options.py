"""The options that questions share: each one's name, type, range, default and help.

The flags, the check of keywords, ``help()`` and the report's command all come from such entries. A
question's own stand in its folder, and those for reading a file in ``readers/options.py``.
Sections are listed in the order of the bases, so a function's own options come first.
"""

from collections.abc import Iterable
from fractions import Fraction
from functools import partial
from typing import Annotated, Any, TypeAlias, TypedDict

from trisect.base.exact import Number
from trisect.base.names import NameList
from trisect.base.option import (
    ByRow,
    Names,
    Option,
    Parsed,
    Switch,
    Text,
    Whole,
    Within,
    options_of,
    to_choice,
)
from trisect.parameters import HALF, Measure, Missing, Parameters, to_bands
from trisect.readers.options import ReadOptions
from trisect.weighting import WeightSource

TableSource: TypeAlias = Any
"""A Situation, or anything that ``read`` takes."""
Integer: TypeAlias = int | str | None
Numbers: TypeAlias = str | Iterable[Number] | None

_WHO, _LIMITS, _DEMANDS = "Who must agree", "Thresholds", "Constraints"
_GAPS, _WEIGHTS = "Missing ratings", "Weights"

# fmt: off


class CliqueKeywords(TypedDict, total=False):
    clique: Annotated[NameList | None, Names(
        _WHO, "NAMES", 'The agents who must agree, such as A,B or "DOE, Jane",B.',
        otherwise="everyone")]


class _ModelKeywords(TypedDict, total=False):
    measure: Annotated[str | None, Parsed(
        _LIMITS, "NAME",
        "consistency (how close the members are to the clique's position) or non-consistency "
        "(how far they are from each other).",
        parse=partial(to_choice, choices=Measure),
        otherwise="both, or consistency where one is needed")]
    support_margin: Annotated[Number | None, Within(
        _LIMITS, "NUMBER",
        "The clique is for an issue if the share of its weight for it exceeds the share against "
        "by more than this. With 0.3, 70% against 30% is for, and 60% against 40% is left open.",
        Parameters.support_margin, aliases=("--mu",), symbol="μ")]
    oppose_margin: Annotated[Number | None, Within(
        _LIMITS, "NUMBER",
        "The same for being against, as a negative number. With -0.5, the clique is against at "
        "20% for and 80% against, but not at 30% and 70%.",
        otherwise="minus the support margin", aliases=("--nu",), symbol="ν",
        low=Fraction(-1), high=Fraction(0))]
    min_consistency: Annotated[Number | None, Within(
        _LIMITS, "NUMBER",
        "How united the clique must be for a package to pass. 1 is unanimous; 0.75 is three "
        "members in four holding the position against the fourth, on average.",
        Parameters.min_consistency, aliases=("--lambda",), symbol="λ", low=HALF)]
    max_conflict: Annotated[Number | None, Within(
        _LIMITS, "NUMBER",
        "How much conflict between members a package may hold. 0 is unanimous; 0.18 is nine "
        "equal members against one; 0.5 is an even split.",
        Parameters.max_conflict, aliases=("--tau",), symbol="τ", high=HALF)]
    min_agent_share: Annotated[Number | None, Within(
        _LIMITS, "SHARE",
        "The share of all agents, by heads, that the clique must have. With 0.5, it needs 5 of 10.",
        Parameters.min_agent_share, aliases=("--gamma-p",), symbol="γ_P")]
    min_issue_share: Annotated[Number | None, Within(
        _LIMITS, "SHARE",
        "The share of the issues that the best package must cover. With 0.5, it needs 15 of 30.",
        otherwise="0.5, or less if the order asks for fewer", aliases=("--gamma-t",), symbol="γ_T")]
    order: Annotated[Integer, Whole(
        _LIMITS, "N", "Look for packages of exactly this many issues.",
        otherwise="any size", aliases=("-L",), least=1)]
    consistency_bands: Annotated[Numbers, Parsed(
        _LIMITS, "LOW,HIGH",
        "Consistency up to the first number is conflict, and from the second alliance.",
        Parameters.consistency_bands, parse=partial(to_bands, least=HALF))]
    conflict_bands: Annotated[Numbers, Parsed(
        _LIMITS, "LOW,HIGH",
        "Non-consistency up to the first number is alliance, and from the second conflict.",
        Parameters.conflict_bands, parse=to_bands)]
    require: Annotated[NameList | None, Names(
        _DEMANDS, "ISSUES", "Issues that every package must hold, such as Wages,Hours.")]
    veto: Annotated[NameList | None, Names(
        _DEMANDS, "NAMES", "Members who bar every issue on which they would have to give way.")]
    decided: Annotated[bool | None, Switch(
        _DEMANDS, "", "Bar the issues that are left open, so that each has a position.")]
    across: Annotated[str | None, Text(
        _DEMANDS, "COLUMN",
        "Only what every group backs, by an attribute such as party. It also bars the issues that "
        "are left open.")]


class AgendaKeywords(TypedDict, total=False):
    exclude: Annotated[NameList | None, Names(
        _DEMANDS, "ISSUES", "Issues to take off the table.")]
    missing: Annotated[str | None, Parsed(
        _GAPS, "RULE",
        "What an empty cell means. skip: an issue is judged by those who rated it. neutral: it "
        "counts as 0. error: stop.",
        Parameters.missing, parse=partial(to_choice, choices=Missing))]
    min_coverage: Annotated[Number | None, Within(
        _GAPS, "SHARE",
        "Leave out an issue that fewer than this share of the members rated. With 0.5, half must "
        "have rated it.",
        Parameters.min_coverage)]


class TimeKeywords(TypedDict, total=False):
    time_limit: Annotated[Number | None, Within(
        _DEMANDS, "SECONDS",
        "How long a joint search, or one for a deal, may take before it gives its best so far.",
        Parameters.time_limit, high=Fraction(10**9))]


class _JointKeywords(TimeKeywords, total=False):
    joint: Annotated[bool | None, Switch(
        _DEMANDS, "", "Look for packages that pass both measures at once.")]


class _WeightsKeywords(TypedDict, total=False):
    agent_weights: Annotated[WeightSource | None, ByRow(
        _WEIGHTS, "SOURCE",
        "Each agent's power: a file of names and weights, equal, or ahp:FILE for a table of "
        "pairwise comparisons. In Python, also a list or a mapping.",
        otherwise="the table's own")]
    issue_weights: Annotated[WeightSource | None, ByRow(
        _WEIGHTS, "SOURCE",
        "Each issue's importance: the same, or entropy or max-deviation to derive it from the "
        "ratings.",
        otherwise="the table's own")]


class QuotaKeywords(TypedDict, total=False):
    quota: Annotated[Number | None, Option(
        "Coalitions", "QUOTA",
        "What a coalition needs: a weight such as 76, or a share such as 60% or 2/3.",
        otherwise="more than half the weight", repeats=True)]


class PackageKeywords(TypedDict, total=False):
    strategy: Annotated[NameList, Names(
        "Package", "ISSUES", "The issues in the package.", aliases=("--package",))]


# fmt: on


class TableOptions(_WeightsKeywords, ReadOptions):
    """How to read the table, and weights in place of its own."""


class ModelOptions(_ModelKeywords, AgendaKeywords, TableOptions):
    """Everything but the choice of the clique."""


class Options(CliqueKeywords, _ModelKeywords, AgendaKeywords, _JointKeywords, TableOptions):
    """The options that every analysis of a clique shares."""


class SolveOptions(Options, QuotaKeywords):
    """The options of ``solve``."""


THRESHOLDS = {
    name: option
    for name, option in options_of(_ModelKeywords).items()
    if isinstance(option, Within) and option.symbol
}
"""The paper's numeric parameters."""
