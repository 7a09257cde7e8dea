"""The options of ``coalitions``, which its parts share."""

from collections.abc import Callable, Iterable
from concurrent.futures import Executor
from functools import partial
from typing import Annotated, TypedDict

from trisect.base.exact import Number
from trisect.base.names import NameList
from trisect.base.option import Hook, Names, Option, Parsed, Switch, Text, Whole, to_choice
from trisect.games.coalitions.contest import RankBy
from trisect.questions.core.options import Integer, ModelOptions

_SEARCH = "Coalitions"


# fmt: off
class WinningKeywords(TypedDict, total=False):
    quota: Annotated[Number | None, Option(
        _SEARCH, "QUOTA", "What a coalition needs: a weight such as 76, or a share such as 60% "
        "or 2/3.",
        otherwise="more than half the weight")]
    with_: Annotated[NameList | None, Names(_SEARCH, "NAMES", "Agents who must be members.")]
    without: Annotated[NameList | None, Names(_SEARCH, "NAMES", "Agents who may not be members.")]
    apart: Annotated[str | Iterable[NameList] | None, Names(
        _SEARCH, "A,B", "Two agents who won't sit together. There may be several such pairs.")]
    max_members: Annotated[Integer, Whole(_SEARCH, "N", "The most members.", least=1)]


class _SearchKeywords(TypedDict, total=False):
    oversized: Annotated[bool | None, Switch(
        _SEARCH, "", "Also rank coalitions with members to spare.")]
    rank_by: Annotated[str | None, Parsed(
        _SEARCH, "NAME", "degree: the best package first. members: the fewest members first.",
        RankBy.DEGREE, parse=partial(to_choice, choices=RankBy))]
    stability: Annotated[bool | None, Switch(
        _SEARCH, "", "Also say which coalitions hold, and who would leave the others for what.")]
    top: Annotated[Integer, Whole(_SEARCH, "N", "How many to list; 0 for all.", 10)]
    exhaustive: Annotated[bool | None, Switch(
        _SEARCH, "", "Prove the ranking however long it takes, or only search heuristically.",
        None, otherwise="a proof within a fixed budget of work", opposite="--local")]
    seed: Annotated[Integer, Whole(_SEARCH, "N", "The seed of the local search.", 0)]
    workers: Annotated[Integer, Whole(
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
# fmt: on


class SearchOptions(WinningKeywords, _SearchKeywords, ModelOptions):
    """Those of ``coalitions``."""
