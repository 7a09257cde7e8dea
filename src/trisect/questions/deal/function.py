"""The fair deal of a clique, by name."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import compress
from typing import Any, Unpack

import numpy as np

from trisect.base.errors import InputError, mention, quote
from trisect.base.frozen import Deferred
from trisect.base.option import Given, about, checked, documented
from trisect.base.phrases import listed
from trisect.base.progress import Progress, deadline_after, silently
from trisect.base.rationals import Integers
from trisect.games.deal.search import Optimality
from trisect.games.deal.talks import Talks
from trisect.questions import Usage
from trisect.questions.core.camps import grouping_of, is_anonymous
from trisect.questions.core.naming import issue_names, left_out, notes_on
from trisect.questions.core.options import TableSource
from trisect.questions.core.results import Interrupted, LeftOut
from trisect.questions.core.selection import choose_members, study_in
from trisect.questions.core.setting import Setting, weighted_table
from trisect.questions.core.study import Study
from trisect.questions.deal import answer, privacy
from trisect.questions.deal.agenda import table_agenda
from trisect.questions.deal.options import DealOptions
from trisect.questions.deal.priorities import own_priorities, with_priorities
from trisect.questions.deal.result import Alternatives, Deal, DealMember
from trisect.questions.deal.sheet_agenda import sheet_agenda
from trisect.questions.deal.terms import Terms, named_options, rating_in
from trisect.table.scores import Pick, Scores
from trisect.table.situation import Situation

MAX_MEMBERS = 50
_MOST_IN_A_REPORT, _MOST_CELLS_IN_A_REPORT = 8, 400
_NOT_PROVEN = "The deal is the fairest that was found, but is not proven to be the fairest:"
_ONLY_FOR_RATINGS = ("priorities", "veto", "issue_weights")


def is_quick(study: Study) -> bool:
    """Whether a deal is small enough for a report."""
    members = len(study.members)
    return members <= _MOST_IN_A_REPORT and members * len(study.issues) <= _MOST_CELLS_IN_A_REPORT


USAGE = Usage(
    DealOptions,
    is_usual=lambda study: len(study.members) > 1 and not is_anonymous(study.table),
    is_quick=is_quick,
)


class DealInterrupted(Interrupted):
    """Ctrl-C during the search for a deal. ``result`` has the best so far, which is not proven."""

    result: Deal


@documented
def deal(table: TableSource, **options: Unpack[DealOptions]) -> Deal:
    """Settle every issue so that the heaviest burden is as light as it can be, then the next.

    A member's burden is its weight times the share that it gives up of what it could gain over its
    walk-away point, or else over its worst. The table holds ratings, or is a score sheet of options
    and points. The figures are exact. This is advice, and no forecast.

    >>> import trisect
    >>> table = trisect.Situation([[1, 1, 1, 1], [-1, -1, -1, -1]], agents=["A", "B"])
    >>> found = deal(table, priorities={"A": [50, 10, 30, 10], "B": [30, 40, 10, 20]})
    >>> [int(each.rating) for each in found.positions], found.members[0].degree
    ([1, -1, 0, -1], Fraction(13, 20))
    """
    given = checked(options, DealOptions)
    read, notes = weighted_table(table, given)
    omitted: tuple[LeftOut, ...] = ()
    if read.scores:
        terms = _sheet_terms(read, read.scores, given)
        notes += _notes_on_exclusion(read, read.scores, given)
    else:
        terms, notes, omitted = _table_terms(study_in(Setting.on(read, notes, given), given), given)
    party = privacy.reader_of(terms.agenda.table, terms.agenda.agents, given)
    seconds, progress = float(given["time_limit"]), given["progress"] or silently
    if not privacy.is_private(given):
        return _deal_on(terms, notes, omitted, seconds, progress, given["top"])
    try:
        return privacy.seen_by(party, _deal_on(terms, notes, omitted, seconds, progress, 0))
    except DealInterrupted as interrupted:
        raise DealInterrupted(privacy.seen_by(party, interrupted.result)) from None


def deal_in(study: Study, own: Mapping[int, Integers], seconds: float) -> Deal:
    """``deal`` for a study, with the priorities of some members and no other terms."""
    unconstrained = replace(study, setting=study.setting.unconstrained())
    terms, top = Terms(table_agenda(unconstrained, own, {}, {})), Given(DealOptions, {})["top"]
    return _deal_on(terms, list(notes_on(study, ())), left_out(study), seconds, silently, top)


def _sheet_terms(table: Situation, scores: Scores, given: Given) -> Terms:
    if misplaced := [name for name in _ONLY_FOR_RATINGS if name in given]:
        reason = "is for a table of ratings. A score sheet has points, and never for a red line."
        raise InputError(f"{mention(misplaced[0])} {reason}", option=misplaced[0])
    members = choose_members(table, given)
    if not table.agent_weights.numerators[members].any():
        raise InputError("The clique weighs 0. Give a member weight.")
    excluded = given.indices("exclude", table.issue_directory)
    issues = [issue for at, issue in enumerate(table.issues) if at not in excluded]
    if not issues:
        raise InputError(f"{mention('exclude')} leaves no issue.")
    settled, offer = (named_options(table, issues, given, name) for name in ("settle", "offer"))
    return Terms.of(sheet_agenda(table, scores, members.tolist(), issues), given, settled, offer)


def _notes_on_exclusion(table: Situation, scores: Scores, given: Given) -> Iterator[str]:
    gone = {table.issues[at] for at in given.indices("exclude", table.issue_directory).tolist()}
    unbound = [
        Pick(issue, option.name).quoted
        for issue, option in scores.rows()
        if issue not in gone and any(at.issue in gone for at in option.needs)
    ]
    if unbound:
        yield f"What these need is excluded, so that rule has no force: {listed(unbound)}."
    if gone and any(not each.is_share for each in scores.walk_aways.values()):
        yield (
            "The sheet's walk-away points stay as they are, although the excluded issues give no "
            f"points. {mention('walk_away')} sets others."
        )


def _table_terms(study: Study, given: Given) -> tuple[Terms, list[str], tuple[LeftOut, ...]]:
    if len(study.members) > MAX_MEMBERS:
        raise InputError(
            f"A deal is for at most {MAX_MEMBERS} members, not {len(study.members):,}. Merge them "
            f"into groups with {mention('by')}, or choose some with {mention('clique')}.",
            advice=_advice_to_merge(study),
        )
    with about("priorities"):
        priorities, study = with_priorities(study, given)
        own = own_priorities(study, priorities)
    issues = issue_names(study)
    settled, offer = (
        named_options(study.table, issues, given, name) for name in ("settle", "offer")
    )
    agenda = table_agenda(study, own, _as_ratings(settled), _as_ratings(offer))
    terms = Terms.of(agenda, given, settled, offer)
    return terms, list(notes_on(study, ())), left_out(study)


def _as_ratings(options: Mapping[int, str]) -> dict[int, Fraction]:
    return {issue: rating_in(option) for issue, option in options.items()}


def _deal_on(
    terms: Terms,
    notes: Sequence[str],
    omitted: tuple[LeftOut, ...],
    seconds: float,
    progress: Progress,
    top: int,
) -> Deal:
    talks = Talks(terms.negotiation, deadline_after(seconds), progress)
    found: dict[str, Any] = {"alternatives": Alternatives()}
    caveats: list[str] = []

    def result() -> Deal:
        return _result(terms, talks, (*notes, *caveats), omitted, found)

    try:
        talks.find_fair_deal(by_frontier=not terms.are_plain)
        if talks.deal is None and talks.optimality <= Optimality.SOLVER:
            sentences = list(terms.conditions)
            found["conflict"] = tuple(sentences[at] for at in talks.conflict())
        if terms.offer:
            offer = np.array([terms.offer[at] for at in range(len(terms.offer))])
            found["offer"] = answer.proposal(terms, offer)
            better, optimality = talks.improvement(offer, terms.agenda.crossed_by(offer))
            found["improvement"] = None if better is None else answer.proposal(terms, better)
            if optimality > Optimality.SOLVER:
                caveats.append("The search for an improvement on the offer is not proven.")
        # Those of a plain table take longer than its deal, and most callers never read them.
        others = Deferred(answer.alternatives, terms, talks, top)
        found["alternatives"] = others.as_field() if terms.are_plain else others.value()
    except KeyboardInterrupt:
        raise DealInterrupted(result()) from None
    return result()


def _result(
    terms: Terms,
    talks: Talks,
    notes: Sequence[str],
    omitted: tuple[LeftOut, ...],
    found: Mapping[str, Any],
) -> Deal:
    agenda, deal = terms.agenda, talks.deal
    members = tuple(answer.members(terms, deal))
    whole = None if deal is None else answer.proposal(terms, deal)
    # A score sheet's red lines are its own, and no vetoes.
    has_veto = [any(its) for its in agenda.red.T.tolist()] if agenda.ratings else []
    return Deal(
        table=agenda.table,
        notes=(*notes, *_caveats(members, talks.optimality)),
        proven=talks.optimality <= Optimality.SOLVER,
        positions=() if deal is None else tuple(answer.positions(terms, deal)),
        members=members,
        left_out=omitted,
        passes=bool(whole and whole.passes),
        cost=whole.cost if whole else None,
        budget=terms.budget,
        holdouts=terms.holdouts,
        essential=tuple(agenda.agents[at] for at in terms.essential),
        vetoes=tuple(compress(agenda.agents, has_veto)),
        **found,
    )


def _advice_to_merge(study: Study) -> dict[str, object]:
    """The option that would merge the whole table into its groups, if it has any."""
    grouping = None if study.table.origin.groups else grouping_of(study)
    if grouping and len(study.members) == len(study.table.agents):
        return {"by": grouping.attribute}
    return {}


def _caveats(members: Sequence[DealMember], optimality: Optimality) -> Iterator[str]:
    without = [quote(each.agent) for each in members if not each.own_priorities]
    if 0 < len(without) < len(members):
        yield f"With no priorities of their own, these go by the issue weights: {listed(without)}."
    idle = [each for each in members if each.best == each.worst or not each.weight]
    if names := [quote(each.agent) for each in idle if each.walk_away is None]:
        yield f"The deal takes no account of {listed(names)}, with no weight or nothing at stake."
    reasons = {
        Optimality.TOO_FINE: "the solver cannot tell such fine priorities or weights apart.",
        Optimality.OUT_OF_TIME: f"time ran out (see {mention('time_limit')}).",
        Optimality.INTERRUPTED: "the search was interrupted.",
    }
    if optimality in reasons:
        yield f"{_NOT_PROVEN} {reasons[optimality]}"
