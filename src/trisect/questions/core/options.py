"""The table of options: each one's name, type, range, default and help.

The flags, the check of keywords, ``help()`` and the report's command all come from here. The
options for reading a file stand in ``readers/options.py``, where ``read`` can reach them.
Sections are listed in the order of the bases, so a function's own options come first.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import Executor
from fractions import Fraction
from functools import partial
from typing import Annotated, Any, TypeAlias, TypedDict

from trisect.base.exact import Number
from trisect.base.names import NameList
from trisect.base.option import (
    ByRow,
    Hook,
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
from trisect.games.coalitions.contest import RankBy
from trisect.measures.distances import Distance
from trisect.parameters import HALF, Measure, Missing, Parameters, to_bands
from trisect.readers.options import Conditions, ReadOptions
from trisect.weighting import WeightSource

TableSource: TypeAlias = Any
"""A Situation, or anything that ``read`` takes."""
Vary: TypeAlias = str | Iterable[str] | Mapping[str, str | Iterable[Number]]
"""``"mu=0:1:0.2"``, ``"mu=0,0.2"``, a list of two such, or a mapping from names to values."""

_Count: TypeAlias = int | str | None
_Numbers: TypeAlias = str | Iterable[Number] | None

_WHO, _LIMITS, _DEMANDS = "Who must agree", "Thresholds", "Constraints"
_GAPS, _WEIGHTS = "Missing ratings", "Weights"
_SEARCH, _VARY, _PAIRS = "Coalitions", "What to vary", "Pairs"

# fmt: off


class _CliqueKeywords(TypedDict, total=False):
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
    order: Annotated[_Count, Whole(
        _LIMITS, "N", "Look for packages of exactly this many issues.",
        otherwise="any size", aliases=("-L",), least=1)]
    consistency_bands: Annotated[_Numbers, Parsed(
        _LIMITS, "LOW,HIGH",
        "Consistency up to the first number is conflict, and from the second alliance.",
        Parameters.consistency_bands, parse=partial(to_bands, least=HALF))]
    conflict_bands: Annotated[_Numbers, Parsed(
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


class _AgendaKeywords(TypedDict, total=False):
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


class _TimeKeywords(TypedDict, total=False):
    time_limit: Annotated[Number | None, Within(
        _DEMANDS, "SECONDS",
        "How long a joint search, or one for a deal, may take before it gives its best so far.",
        Parameters.time_limit, high=Fraction(10**9))]


class _JointKeywords(_TimeKeywords, total=False):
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


class _ListingKeywords(TypedDict, total=False):
    limit: Annotated[_Count, Whole("Listing", "N", "How many to list; 0 for all.", 20)]


class _PackageKeywords(TypedDict, total=False):
    strategy: Annotated[NameList, Names(
        "Package", "ISSUES", "The issues in the package.", aliases=("--package",))]


class _OrdersKeywords(TypedDict, total=False):
    orders: Annotated[Iterable[int | str] | _Count, Option(
        "Sizes", "N", "The sizes of package to look at.", otherwise="all")]


class _WinningKeywords(TypedDict, total=False):
    quota: Annotated[Number | None, Option(
        _SEARCH, "QUOTA", "What a coalition needs: a weight such as 76, or a share such as 60% "
        "or 2/3.",
        otherwise="more than half the weight")]
    with_: Annotated[NameList | None, Names(_SEARCH, "NAMES", "Agents who must be members.")]
    without: Annotated[NameList | None, Names(_SEARCH, "NAMES", "Agents who may not be members.")]
    apart: Annotated[str | Iterable[NameList] | None, Names(
        _SEARCH, "A,B", "Two agents who won't sit together. There may be several such pairs.")]
    max_members: Annotated[_Count, Whole(_SEARCH, "N", "The most members.", least=1)]


class _SearchKeywords(TypedDict, total=False):
    oversized: Annotated[bool | None, Switch(
        _SEARCH, "", "Also rank coalitions with members to spare.")]
    rank_by: Annotated[str | None, Parsed(
        _SEARCH, "NAME", "degree: the best package first. members: the fewest members first.",
        RankBy.DEGREE, parse=partial(to_choice, choices=RankBy))]
    stability: Annotated[bool | None, Switch(
        _SEARCH, "", "Also say which coalitions hold, and who would leave the others for what.")]
    top: Annotated[_Count, Whole(_SEARCH, "N", "How many to list; 0 for all.", 10)]
    exhaustive: Annotated[bool | None, Switch(
        _SEARCH, "", "Prove the ranking however long it takes, or only search heuristically.",
        None, otherwise="a proof within a fixed budget of work", opposite="--local")]
    seed: Annotated[_Count, Whole(_SEARCH, "N", "The seed of the local search.", 0)]
    workers: Annotated[_Count, Whole(
        _SEARCH, "N", "Use this many of this machine's cores.", otherwise="one", least=1)]
    scheduler: Annotated[str | None, Text(
        _SEARCH, "ADDRESS", "Use the Dask cluster at this address.")]
    executor: Annotated[Executor | None, Hook(
        _SEARCH, "an Executor", "Run the search on this executor, which is left open.",
        method="submit")]
    on_estimate: Annotated[Callable[[float, float], None] | None, Hook(
        _SEARCH, "a function",
        "Where an exhaustive search is forced, this is first told about how many coalitions there "
        "are, and how many seconds they need at most.")]


class _AxesKeywords(TypedDict, total=False):
    vary: Annotated[Vary | None, Option(
        _VARY, "NAME=VALUES",
        "One or two of mu, nu, lambda, tau, gamma-t and order, over a range (mu=0:1:0.2) or a "
        "list (mu=0,0.2).",
        otherwise="how far each threshold can move", repeats=True)]


class _SweepKeywords(TypedDict, total=False):
    issues: Annotated[NameList | None, Names(
        _VARY, "ISSUES", "Also show the position on these, and their degrees.")]
    jitter: Annotated[Number | None, Within(
        _VARY, "SHARE",
        "Change every weight at random by up to this much, such as 20%, and count how often the "
        "answer survives.")]
    trials: Annotated[_Count, Whole(_VARY, "N", "How many draws of the jitter.", 200, least=1)]
    seed: Annotated[_Count, Whole(_VARY, "N", "The seed of the jitter.", 0)]


class _PairsKeywords(TypedDict, total=False):
    issues: Annotated[NameList | None, Names(
        _PAIRS, "ISSUES", "The issues to judge by.", otherwise="all")]
    bands: Annotated[_Numbers, Parsed(
        _PAIRS, "LOW,HIGH", "Allied up to the first number, and in conflict from the second.",
        otherwise="1/3,2/3, or 1/2,1/2 with pawlak", parse=to_bands)]
    losses: Annotated[str | Sequence[Number] | None, Option(
        _PAIRS, "CC,NC,AC,AA,NA,CA",
        "The bands from what mistakes cost: NC is the loss of calling a pair neutral that is in "
        "conflict. 0,2,6,0,2,6 gives 1/3,2/3.")]
    min_shared: Annotated[_Count, Whole(
        _PAIRS, "N", "A pair that rated fewer issues in common has no degree.", 1, least=1)]
    max_alliances: Annotated[_Count, Whole(_PAIRS, "N", "Stop after this many; 0 for all.", 1000)]


class _DistanceKeywords(TypedDict, total=False):
    distance: Annotated[str | None, Parsed(
        _PAIRS, "NAME",
        "plain: 0 for equal views, 1 for opposite ones. weighted: the paper's, which shrinks "
        "where weights differ. pawlak or yao: the earlier models'.",
        Distance.PLAIN, parse=partial(to_choice, choices=Distance))]


class _TermsKeywords(TypedDict, total=False):
    priorities: Annotated[Any, ByRow(
        "Deal", "FILE",
        "How much each issue matters to each agent: a row per agent and a column per issue, of "
        "numbers from 0 up. In Python, also a mapping or a data frame.",
        otherwise="a workbook's sheet priorities, or else the issue weights")]
    settle: Annotated[Conditions | None, Option(
        "Deal", "ISSUE=POSITION", "Fix an issue at for, neutral, against or a number.",
        repeats=True)]


class _StancesKeywords(TypedDict, total=False):
    stance_share: Annotated[Number | None, Within(
        "Earlier models", "SHARE",
        "How much of an agent's side, or of the package, makes a stance.", "1/2")]


class _PageKeywords(TypedDict, total=False):
    title: Annotated[str | None, Text("Page", "TEXT", "The page's heading.")]


class _ServerKeywords(TypedDict, total=False):
    port: Annotated[_Count, Whole("Workbench", "N", "The port.", otherwise="a free one")]
    browser: Annotated[bool | None, Switch(
        "Workbench", "", "Whether to open the page in a browser.", True, opposite="--no-browser")]


# fmt: on


class TableOptions(_WeightsKeywords, ReadOptions):
    """How to read the table, and weights in place of its own."""


class ModelOptions(_ModelKeywords, _AgendaKeywords, TableOptions):
    """Everything but the choice of the clique."""


class Options(_CliqueKeywords, _ModelKeywords, _AgendaKeywords, _JointKeywords, TableOptions):
    """Those of ``solve``, which every analysis of a clique shares."""


class ListingOptions(_ListingKeywords, Options):
    """Those of ``strategies``."""


class PackageOptions(_PackageKeywords, Options):
    """Those of ``evaluate``, with ``strategy``, which Python also takes by position."""


class FrontierOptions(_OrdersKeywords, Options):
    """Those of ``frontier``."""


class SearchOptions(_WinningKeywords, _SearchKeywords, ModelOptions):
    """Those of ``coalitions``."""


class PowerOptions(_WinningKeywords, ModelOptions):
    """Those of ``power``."""


class SweepOptions(_SweepKeywords, Options):
    """Those of ``sweep``."""


class SweepCommandOptions(_AxesKeywords, SweepOptions):
    """The same with ``vary``, which Python also takes by position."""


class PairOptions(_PairsKeywords, Options):
    """Those of ``relations``, but for the distance."""


class RelationOptions(_DistanceKeywords, PairOptions):
    """Those of ``relations``."""


class DealOptions(_CliqueKeywords, _TermsKeywords, _AgendaKeywords, _TimeKeywords, TableOptions):
    """Those of ``deal``."""


class CompareOptions(_StancesKeywords, Options):
    """Those of ``compare``."""


class SupportOptions(_StancesKeywords, TableOptions):
    """Those of the most supported strategy, whose share Python also takes by position."""


class StanceOptions(_PackageKeywords, _StancesKeywords, TableOptions):
    """Those of the stances after Sun and Lang, two of which Python also takes by position."""


class ReportOptions(_PageKeywords, Options):
    """Those of ``report``."""


class ServeOptions(_ServerKeywords, TableOptions):
    """Those of ``serve``."""


THRESHOLDS = {
    name: option
    for name, option in options_of(_ModelKeywords).items()
    if isinstance(option, Within) and option.symbol
}
"""The paper's numeric parameters."""
