"""The options of ``coalitions``, and the conditions that they put on a clique."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from functools import partial
from typing import Annotated, Any, TypedDict

import numpy as np

from trisect.base.errors import InputError, mention, quote
from trisect.base.exact import number_text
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
    about,
    one_or_many,
    to_choice,
)
from trisect.base.phrases import listed
from trisect.base.rationals import Indices, Mask
from trisect.games.coalitions.contest import Contest, RankBy, Rules
from trisect.games.coalitions.search import SURE_AGENTS
from trisect.questions.core.evidence import thin_agents
from trisect.questions.core.options import Integer, ModelOptions, QuotaKeywords
from trisect.questions.core.setting import Setting
from trisect.questions.core.study import Study
from trisect.table.quota import Chamber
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
    """Those of ``coalitions``."""


class OutOfReachError(InputError):
    """The conditions are sound, but no clique that meets them wins."""


def has_seats(study: Study) -> bool:
    """Whether the table is of a chamber, and so invites questions about majorities."""
    return study.table.origin.weighs_seats or bool(study.table.origin.chambers)


def contest_of(setting: Setting, given: Given) -> Contest:
    """The setting and the search's options, as arrays over the issues that are not excluded."""
    rules, everyone = _rules(setting, given), np.arange(len(setting.table.agents))
    _check_reach(rules, setting.chambers)
    setting.ratings_of(rules.allowed)  # Where gaps are refused, only these agents' gaps are.
    return Contest(
        ratings=setting.with_gaps_allowed().ratings_of(everyone),
        issue_weights=setting.table.issue_weights.numerators[setting.issues],
        required=np.isin(setting.issues, setting.required),
        veto=np.isin(everyone, setting.veto),
        parameters=setting.parameters,
        rules=rules,
        top=given["top"],
        backers=_backers(setting),
    )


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
    pairs = (pair for pair in _pairs(table, given["apart"]) if pair in rules.apart)
    return tuple((table.agents[one], table.agents[other]) for one, other in pairs)


def refusals_of(table: Situation, given: Given) -> dict[str, tuple[str, ...]]:
    """Whom each agent rules out."""
    refusals: dict[str, tuple[str, ...]] = {}
    for agent, other in sorted(_refused_pairs(table, given["rules_out"])):
        name = table.agents[agent]
        refusals[name] = (*refusals.get(name, ()), table.agents[other])
    return refusals


def conditions_text(conditions: Mapping[str, Sequence[str]]) -> str:
    """The conditions, by the names of their options."""
    return "; ".join(
        mention(name, True) if name == "decided" else f"{mention(name)} {listed(values)}"
        for name, values in conditions.items()
    )


def rating_notes(setting: Setting, agents: Indices) -> Iterator[str]:
    """What gaps and grades mean for the coalitions of these agents."""
    yield from setting.assumptions(agents, "The table")
    if setting.ratings_of(agents).rated is not None:
        yield "An issue counts for a coalition only if its raters hold more than half its weight."
    yield from thin_agents(setting, agents)


def _backers(setting: Setting) -> tuple[Mask, ...] | None:
    if setting.across is None:
        return () if setting.decided else None
    return tuple(setting.across.codes == code for code in range(len(setting.across.names)))


def _rules(setting: Setting, given: Given) -> Rules:
    table, agents = setting.table, len(setting.table.agents)
    insisted, barred = np.zeros((2, agents), dtype=bool)
    insisted[given.indices("with_", table.agent_directory)] = True
    barred[given.indices("without", table.agent_directory)] = True
    for agent in np.flatnonzero(insisted & barred):
        raise InputError(
            f"{quote(table.agents[agent])} is in both {mention('with_')} and {mention('without')}."
        )
    with about("apart"):
        apart = _pairs(table, given["apart"])
    with about("rules_out"):
        pairs = [*apart, *sorted(_refused_pairs(table, given["rules_out"]))]
    for one, other in pairs:
        if insisted[one] and insisted[other]:
            keyword = "apart" if (one, other) in apart else "rules_out"
            raise InputError(
                f"{quote(table.agents[one])} and {quote(table.agents[other])} are both in "
                f"{mention('with_')}, but {mention(keyword)} keeps them apart."
            )
        barred[one] |= insisted[other]
        barred[other] |= insisted[one]
    first, *further = setting.chambers
    return Rules(
        weights=first.seats,
        quota=first.quota,
        fewest=max(math.ceil(setting.parameters.min_agent_share * agents), 1),
        most=min(given["max_members"] or agents, agents),
        insisted=insisted,
        free=~insisted & ~barred,
        apart=tuple(pair for pair in pairs if not barred[list(pair)].any()),
        oversized=given["oversized"],
        chambers=tuple(further),
    )


def _pairs(table: Situation, apart: object) -> list[tuple[int, int]]:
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


def _refused_pairs(table: Situation, rules_out: object) -> set[tuple[int, int]]:
    directory, what = table.agent_directory, mention("rules_out")
    lists: list[tuple[str, Any]] = []
    for entry in [rules_out] if isinstance(rules_out, Mapping) else one_or_many(rules_out or ()):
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


def check_size(rules: Rules) -> None:
    """Refuse a ranking in several chambers that could not be proven."""
    if rules.chambers and (free := int(rules.free.sum())) > SURE_AGENTS:
        raise InputError(
            f"With {mention('chamber')}, the limit is {SURE_AGENTS} agents, and there are "
            f"{free:,}. Merge them into groups with {mention('by')}, or leave some out with "
            f"{mention('without')}.",
            option="chamber",
        )


def _check_reach(rules: Rules, chambers: Sequence[Chamber]) -> None:
    insisted, allowed = int(rules.insisted.sum()), len(rules.allowed)
    most, without, apart = map(mention, ("max_members", "without", "apart"))
    if insisted > rules.most:
        raise InputError(f"{mention('with_')} names {insisted} agents, but {most} is {rules.most}.")
    if rules.fewest > min(rules.most, allowed):
        limit = most if rules.most < allowed else f"{without} or {apart}"
        raise OutOfReachError(
            f"{mention('min_agent_share')} asks for {rules.fewest} members, but {limit} allows "
            f"only {min(rules.most, allowed)}."
        )
    for chamber in chambers:
        free = np.flatnonzero(rules.free)
        heaviest = free[np.argsort(-chamber.seats[free])][: rules.most - insisted]
        where = "" if chamber is chambers[0] else f" in {quote(chamber.name)}"
        for agents, who in (
            (np.arange(len(rules.free)), "all agents together"),
            (rules.allowed, f"those whom {without} and {apart} leave"),
            (np.union1d(np.flatnonzero(rules.insisted), heaviest), f"the heaviest within {most}"),
        ):
            if (reach := chamber.held_by(agents)) < chamber.needed:
                raise OutOfReachError(
                    f"No coalition can reach the quota of {number_text(chamber.needed)}{where}: "
                    f"{who} weigh {number_text(reach)}."
                )
