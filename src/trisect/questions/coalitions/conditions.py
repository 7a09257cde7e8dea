"""The options of ``coalitions``, and the conditions that they name."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import Executor
from functools import partial
from typing import Annotated, Any, TypedDict

import numpy as np

from trisect.base.errors import InputError, mention, quote
from trisect.base.names import NameList
from trisect.base.option import (
    Given,
    Hook,
    Names,
    Option,
    Parsed,
    Switch,
    Text,
    Whole,
    one_or_many,
    to_choice,
)
from trisect.base.phrases import listed
from trisect.games.coalitions.contest import RankBy, Rules
from trisect.questions.core.options import Integer, ModelOptions, QuotaKeywords
from trisect.questions.core.setting import Setting
from trisect.table.scores import split_assignment
from trisect.table.situation import Situation

_SEARCH = "Coalitions"


# fmt: off
class WinningKeywords(QuotaKeywords, total=False):
    with_: Annotated[NameList | None, Names(_SEARCH, "NAMES", "Agents who must be members.")]
    without: Annotated[NameList | None, Names(_SEARCH, "NAMES", "Agents who may not be members.")]
    apart: Annotated[str | Iterable[NameList] | None, Names(
        _SEARCH, "A,B", "Two agents who won't sit together. There may be several such pairs.")]
    rules_out: Annotated[str | Iterable[str] | Mapping[str, NameList] | None, Option(
        _SEARCH, "A=B,C,D", "An agent, and all with whom it won't sit.", repeats=True)]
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
    """The keywords of ``coalitions``."""


def conditions_of(setting: Setting, rules: Rules, given: Given) -> dict[str, tuple[str, ...]]:
    """The values of each option that narrows the search."""
    agents, issues = setting.table.agents, setting.table.issues
    refusals = refusals_of(setting.table, given)
    conditions = {
        "with": tuple(agents[at] for at in np.flatnonzero(rules.insisted)),
        "without": tuple(agents[at] for at in np.flatnonzero(~rules.insisted & ~rules.free)),
        "apart": tuple(",".join(pair) for pair in apart_of(setting.table, rules, given)),
        "rules_out": tuple(f"{agent}={','.join(others)}" for agent, others in refusals.items()),
        "max_members": (str(rules.most),) if rules.most < len(agents) else (),
        "require": tuple(issues[at] for at in setting.required),
        "exclude": tuple(issues[at] for at in setting.excluded),
        "veto": tuple(agents[at] for at in setting.veto),
        "decided": ("yes",) if setting.decided else (),
        "across": (setting.across.attribute,) if setting.across else (),
    }
    return {name: values for name, values in conditions.items() if values}


def apart_of(table: Situation, rules: Rules, given: Given) -> tuple[tuple[str, str], ...]:
    """The pairs that ``apart`` names, of those who could both be members."""
    pairs = (pair for pair in pairs_apart(table, given["apart"]) if pair in rules.apart)
    return tuple((table.agents[one], table.agents[other]) for one, other in pairs)


def refusals_of(table: Situation, given: Given) -> dict[str, tuple[str, ...]]:
    """Whom each agent rules out."""
    refusals: dict[str, tuple[str, ...]] = {}
    for agent, other in sorted(refused_pairs(table, given["rules_out"])):
        name = table.agents[agent]
        refusals[name] = (*refusals.get(name, ()), table.agents[other])
    return refusals


def conditions_text(conditions: Mapping[str, Sequence[str]]) -> str:
    """The conditions, by the names of their options."""
    return "; ".join(
        mention(name, True) if name == "decided" else f"{mention(name)} {listed(values)}"
        for name, values in conditions.items()
    )


def pairs_apart(table: Situation, apart: object) -> list[tuple[int, int]]:
    """The pairs of agents that ``apart`` names."""
    directory, groups = table.agent_directory, [] if apart is None else one_or_many(apart)
    if len(groups) == 2 and all(isinstance(n, str) and directory.matches(n) for n in groups):
        groups = [groups]  # One pair, not a list of pairs.
    pairs = []
    for group in groups:
        agents = directory.indices(group, mention("apart")).tolist()
        if len(agents) != 2:
            raise InputError(
                f"{mention('apart')} takes two different agents, as in A,B, not {quote(group)}."
            )
        pairs.append((agents[0], agents[1]))
    return pairs


def refused_pairs(table: Situation, rules_out: object) -> set[tuple[int, int]]:
    """Each pair of an agent and one whom it rules out."""
    directory, what = table.agent_directory, mention("rules_out")
    lists: list[tuple[str, Any]] = []
    entries = [rules_out] if isinstance(rules_out, Mapping) else one_or_many(rules_out or ())
    for entry in entries:
        if isinstance(entry, Mapping):
            lists += entry.items()
        elif isinstance(entry, str) and "=" in entry:
            lists.append(split_assignment(entry, directory, what, "A=B,C,D"))
        else:
            raise InputError(f"{what} takes A=B,C,D, not {quote(entry)}.")
    pairs = set()
    for name, others in lists:
        agent, refused = directory.index(name, what), directory.indices(others, what).tolist()
        if agent in refused or not refused:
            raise InputError(f"{what}: name the others whom {quote(name)} rules out.")
        pairs |= {(agent, other) for other in refused}
    return pairs
