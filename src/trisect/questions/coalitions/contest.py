"""From a setting and its conditions to the arrays of a search, which some clique must win."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from trisect.base.errors import InputError, mention, quote
from trisect.base.exact import number_text
from trisect.base.option import (
    Given,
    about,
)
from trisect.base.rationals import Indices, Mask
from trisect.games.coalitions.contest import Contest, Rules
from trisect.games.coalitions.search import SURE_AGENTS
from trisect.questions.coalitions.conditions import pairs_apart, refused_pairs
from trisect.questions.core.evidence import thin_agents
from trisect.questions.core.setting import Setting
from trisect.questions.core.study import Study
from trisect.table.quota import Chamber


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


def rating_notes(setting: Setting, agents: Indices) -> Iterator[str]:
    """What gaps and grades mean for the coalitions of these agents."""
    yield from setting.assumptions(agents, "The table")
    if setting.ratings_of(agents).rated is not None:
        yield "An issue counts for a coalition only if its raters hold more than half its weight."
    yield from thin_agents(setting, agents)


def _backers(setting: Setting) -> tuple[Mask, ...] | None:
    """The groups that must each back an issue. None where an issue may even be left open."""
    if setting.across is None:
        return () if setting.decided else None
    return tuple(setting.across.codes == code for code in range(len(setting.across.names)))


def _rules(setting: Setting, given: Given) -> Rules:
    table, agents = setting.table, len(setting.table.agents)
    insisted, barred = np.zeros((2, agents), dtype=bool)
    insisted[given.indices("with_", table.agent_directory)] = True
    barred[given.indices("without", table.agent_directory)] = True
    if both := np.flatnonzero(insisted & barred).tolist():
        name = quote(table.agents[both[0]])
        raise InputError(f"{name} is in both {mention('with_')} and {mention('without')}.")
    with about("apart"):
        apart = pairs_apart(table, given["apart"])
    with about("rules_out"):
        pairs = [*apart, *sorted(refused_pairs(table, given["rules_out"]))]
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
    """Refuse conditions that plainly leave no winning clique, and say which do."""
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
