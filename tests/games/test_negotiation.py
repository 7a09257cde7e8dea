"""Every definition of a negotiation, held to a listing of every deal."""

from fractions import Fraction
from random import Random

import numpy as np
import pytest

import trisect
from negotiating import NEVER, Sheet, dominates, random_sheet
from trisect import Pick, SheetOption, WalkAway
from trisect.games.deal import frontier, search, talks
from trisect.table.ratings import rating_text


@pytest.fixture
def without_listing(monkeypatch):
    def too_large(*_):
        raise frontier.OverBudgetError

    monkeypatch.setattr(talks, "frontier_of", too_large)
    monkeypatch.setattr(search, "_MOST_DEALS", 0)


def deal_of(options):
    return tuple(Pick(*each) for each in options.items())


def check_proposal(sheet, proposal):
    deal = deal_of(proposal.options)
    assert (proposal.valid, proposal.passes) == (sheet.is_valid(deal), sheet.passes(deal))
    assert tuple(each.points for each in proposal.members) == sheet.outcome(deal)
    assert [each.agent for each in proposal.members if not each.accepts] == sheet.refusers(deal)
    assert (proposal.cost or 0) == sheet.cost(deal)
    return deal


def check_is_first(sheet, deal, among):
    assert deal in among
    assert sheet.unfairness(deal) == min(map(sheet.unfairness, among))


def check_the_deal(sheet, result):
    passing = list(filter(sheet.passes, sheet.valid))
    assert (result.proven, result.passes) == (True, bool(passing))
    if not sheet.valid:
        assert result.positions == ()
        tests = [sheet.conditions[sentence] for sentence in result.conflict]
        broken = [{at for at, holds in enumerate(tests) if not holds(deal)} for deal in sheet.deals]
        assert all(broken)
        assert all({at} in broken for at in range(len(tests)))
        return
    deal = deal_of({each.issue: each.option for each in result.positions})
    least = min(map(sheet.largest_shortfall, sheet.valid))
    nearest = [each for each in sheet.valid if sheet.largest_shortfall(each) == least]
    check_is_first(sheet, deal, passing or nearest)
    assert (sheet.is_undominated(deal), result.conflict) == (True, ())
    for member in result.members:
        (worst, best), points = sheet.ends(member.agent), sheet.points(member.agent, deal)
        assert (member.points, member.accepts) == (points, sheet.accepts(member.agent, deal))
        assert member.degree == (
            Fraction(points - worst) / (best - worst) if best > worst else None
        )


def check_the_offer(sheet, result, offer):
    assert check_proposal(sheet, result.offer) == offer
    better = [each for each in sheet.valid if dominates(sheet.outcome(each), sheet.outcome(offer))]
    assert (result.improvement is None) == (not better)
    if better:
        improvement = check_proposal(sheet, result.improvement)
        check_is_first(sheet, improvement, better)
        assert sheet.is_undominated(improvement)


def check_the_others(sheet, result, *, is_listed):
    passing = list(filter(sheet.passes, sheet.valid))
    unanimous = [deal for deal in sheet.valid if not sheet.refusers(deal)]
    efficient = list(filter(sheet.is_undominated, passing))
    assert result.deals[:4] == tuple(map(len, (sheet.deals, sheet.valid, passing, unanimous)))
    if not is_listed and passing:
        assert (result.deals.efficient, result.nash, result.runners_up) == (None, None, ())
        assert "too many efficient deals" in result.to_dict()["notes"][-1]
        return
    assert result.deals.efficient == len(efficient)
    assert (result.nash is None) == (not unanimous)
    if unanimous:
        most = max(map(sheet.nash_product, unanimous))
        best = [
            each for each in unanimous if sheet.nash_product(each) == most and each in efficient
        ]
        check_is_first(sheet, check_proposal(sheet, result.nash), best)
    others = {sheet.outcome(deal): sheet.unfairness(deal) for deal in efficient}
    others.pop(tuple(each.points for each in result.members), None)
    found = [sheet.outcome(check_proposal(sheet, each)) for each in result.runners_up]
    assert len(set(found)) == len(found)
    assert [others[each] for each in found] == sorted(others.values())[:3]


def check(sheet, table, random, *, is_listed, **keywords):
    offer = random.choice(sheet.deals)
    result = trisect.deal(table, **sheet.keywords, **keywords, offer=dict(offer))
    check_the_deal(sheet, result)
    check_the_offer(sheet, result, offer)
    check_the_others(sheet, result, is_listed=is_listed)


@pytest.mark.parametrize("seed", range(400))
def test_a_listed_sheet_is_as_defined(seed, monkeypatch):
    if seed % 2:  # So that even these few points take several blocks.
        monkeypatch.setattr(frontier, "_BLOCK", 3)
    sheet = random_sheet(random := Random(seed))
    check(sheet, sheet.table(), random, is_listed=True)


@pytest.mark.usefixtures("without_listing")
@pytest.mark.parametrize("seed", range(200))
def test_the_solver_gives_the_same_without_the_listing(seed):
    sheet = random_sheet(random := Random(seed))
    check(sheet, sheet.table(), random, is_listed=False)


def as_a_sheet(table, vetoes):
    """A member's points are its satisfaction."""
    rows, options = table.ratings.rows(), {}
    for at, issue in enumerate(table.issues):
        held = [row[at] for row in rows]
        line = min((0, 1, -1), key=lambda x: sum(abs(each - x) for each in held))
        for rating in sorted({*held, line}):
            scores = {
                party: NEVER
                if party in vetoes and own * rating < 0
                else (1 - Fraction(abs(own - rating)) / 2) / len(table.issues)
                for party, own in zip(table.agents, held, strict=True)
            }
            options[Pick(issue, rating_text(rating))] = SheetOption(rating_text(rating), scores)
    return Sheet(options, dict.fromkeys(table.agents, 1), scale=(0, 1))


@pytest.mark.parametrize("is_listed", [True, False])
@pytest.mark.parametrize("seed", range(60))
def test_an_ordinary_table_is_such_a_sheet(seed, is_listed, request):
    if not is_listed:
        request.getfixturevalue("without_listing")
    random = Random(seed)
    table = trisect.Situation(
        [random.choices([1, 0, -1], k=4) for _ in range(random.choice([3, 5]))]
    )
    vetoes = [party for party in table.agents if random.random() < 0.15]
    sheet = as_a_sheet(table, vetoes)
    limits = {party: random.randint(2, 8) * 10 for party in table.agents if random.random() < 0.5}
    sheet.walk_aways = {
        party: WalkAway(Fraction(each, 100), True) for party, each in limits.items()
    }
    sheet.holdouts = random.choice([0, 1])
    walk_away = [f"{party}={each}%" for party, each in limits.items()]
    check(sheet, table, random, is_listed=is_listed, veto=vetoes, walk_away=walk_away)


@pytest.mark.parametrize("seed", range(6))
def test_the_frontier_of_many_points_is_that_of_the_definition(seed):
    points = np.random.default_rng(seed).integers(0, 12, (5, 4, 4 + seed))
    parties = [f"P{at}" for at in range(points.shape[2])]
    options = {
        Pick(f"I{issue}", f"o{at}"): SheetOption(
            f"o{at}", dict(zip(parties, map(Fraction, row.tolist()), strict=True))
        )
        for issue, rows in enumerate(points)
        for at, row in enumerate(rows)
    }
    totals = np.zeros((1, len(parties)), dtype=int)
    for rows in points:
        totals = (totals[:, None] + rows).reshape(-1, len(parties))
    is_beaten = [((totals >= own).all(axis=1) & (totals > own).any(axis=1)).any() for own in totals]
    result = trisect.deal(Sheet(options, dict.fromkeys(parties, 1)).table())
    assert result.deals.efficient == len(totals) - sum(is_beaten)
