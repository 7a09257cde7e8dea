"""From the deals that the search finds to a result, by name."""

import math
from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from trisect.base.frozen import FrozenDict
from trisect.base.rationals import Indices
from trisect.games.deal.counts import tallies
from trisect.games.deal.talks import Talks
from trisect.questions.deal.result import (
    Alternatives,
    DealCounts,
    DealMember,
    DealPosition,
    Proposal,
    Reaction,
)
from trisect.questions.deal.terms import Terms

_TOO_MANY = "There are too many deals to count those that are valid, pass or are unanimous."
_TOO_LARGE = (
    "There are too many efficient deals to list, so there is no count of them, no Nash deal and no "
    "runner-up."
)


def proposal(terms: Terms, deal: Indices) -> Proposal:
    """A deal by name, with its cost, the conditions that it breaks, and who accepts it."""
    agenda, negotiation, options = terms.agenda, terms.negotiation, deal.tolist()
    losses, crossed = agenda.losses[deal].sum(axis=0), agenda.crossed_by(deal)
    refusals = negotiation.refusals(losses[None]) | crossed
    members = (
        Reaction(agent, None if crossed[at] else agenda.points(at, loss), not refusals[0, at])
        for at, (agent, loss) in enumerate(zip(agenda.agents, losses.tolist(), strict=True))
    )
    taken = set(options)
    breaks = tuple(text for text, each in terms.conditions.items() if not each.holds_for(taken))
    return Proposal(
        FrozenDict(dict(map(agenda.pick, options))),
        cost=sum((agenda.costs[each] for each in options), Fraction(0)) if agenda.costs else None,
        valid=not breaks,
        passes=not breaks and bool(negotiation.passes(refusals)[0]),
        members=tuple(members),
        breaks=breaks,
    )


def positions(terms: Terms, deal: Indices) -> Iterator[DealPosition]:
    """The deal, issue by issue."""
    agenda, ratings = terms.agenda, terms.agenda.ratings
    majority = np.flatnonzero(agenda.preferred).tolist()
    for at, (issue, option) in enumerate(zip(agenda.issue_names, deal.tolist(), strict=True)):
        rating, line = (ratings[option], ratings[majority[at]]) if ratings else (None, None)
        yield DealPosition(issue, rating, line, at in terms.settled, agenda.names[option])


def members(terms: Terms, deal: Indices | None) -> Iterator[DealMember]:
    """How each member fares."""
    agenda, slacks = terms.agenda, terms.negotiation.slacks
    names = np.array(agenda.issue_names, dtype=object)
    majority = np.flatnonzero(agenda.preferred) if agenda.ratings else None

    def satisfaction(at: int, options: Indices | None) -> Fraction | None:
        whole = agenda.ranges[at]
        if options is None or not whole:
            return None
        return 1 - Fraction(int(agenda.losses[options, at].sum()), whole)

    def outcomes(at: int) -> list[tuple[str, ...]]:
        """The issues that a member wins, concedes, gets and gives up."""
        if deal is None:
            return [(), (), (), ()]
        cared_for = agenda.cared_for[at]
        now = agenda.distances[deal[cared_for], at]
        before = now if majority is None else agenda.distances[majority[cared_for], at]
        kinds = now == 0, now != 0, now < before, now > before
        return [tuple(names[cared_for[kind]].tolist()) for kind in kinds]

    for at, (agent, slack) in enumerate(zip(agenda.agents, slacks, strict=True)):
        loss = None if deal is None else int(agenda.losses[deal, at].sum())
        wins, concedes, gets, gives_up = outcomes(at)
        yield DealMember(
            agent,
            weight=agenda.table.agent_weights[agenda.members[at]],
            degree=satisfaction(at, deal),
            majority=satisfaction(at, majority),
            own_priorities=at in agenda.with_own_priorities,
            wins=wins,
            concedes=concedes,
            gets=gets,
            gives_up=gives_up,
            points=None if loss is None else agenda.points(at, loss),
            accepts=loss is not None and (slack is None or loss <= slack),
            walk_away=None if slack is None else agenda.points(at, slack),
            worst=agenda.points(at, agenda.ranges[at]),
            best=agenda.bests[at],
        )


def alternatives(terms: Terms, talks: Talks, top: int) -> Alternatives:
    """The counts, the Nash deal and the runners-up, as far as the budgets of work allow."""
    agenda, frontier = terms.agenda, talks.frontier
    every = math.prod(np.bincount(agenda.issues[~agenda.only_offered]).tolist())
    if talks.choices is None:
        return Alternatives(DealCounts(every, 0, 0, 0, 0))
    valid, passing, unanimous = tallies(terms.negotiation, talks.choices) or (None, None, None)
    notes = [_TOO_MANY] if valid is None else []
    if frontier is None:
        if passing != 0:
            notes.append(_TOO_LARGE)
        counts = DealCounts(every, valid, passing, unanimous, 0 if passing == 0 else None)
        return Alternatives(counts, notes=tuple(notes))
    points = talks.efficient(frontier)
    counts = DealCounts(every, valid, passing, unanimous, sum(frontier.counts[points]))
    others = talks.beside_the_deal(frontier, points)[:top].tolist()
    nash = talks.nash_deal()
    pairs = frontier.losses.tolist() if len(agenda.members) == 2 else []
    return Alternatives(
        counts,
        nash=None if nash is None else proposal(terms, nash),
        runners_up=tuple(proposal(terms, frontier.deal(point)) for point in others),
        frontier=tuple(tuple(map(agenda.points, range(2), pair)) for pair in sorted(pairs)),
        notes=tuple(notes),
    )
