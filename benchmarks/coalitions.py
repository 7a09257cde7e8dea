"""The search for coalitions, on 30 issues."""

from functools import partial
from statistics import median

import numpy as np

import trisect
from benchmarks.harness import Row, benchmark, check, data_file, measure, race, turn
from trisect.base.option import checked
from trisect.base.progress import silently
from trisect.games.coalitions.boards import Boards
from trisect.games.coalitions.execution import Runner
from trisect.games.coalitions.search import list_all
from trisect.questions.coalitions.conditions import SearchOptions
from trisect.questions.coalitions.contest import contest_of
from trisect.questions.core.setting import Setting

_ISSUES = 30
_KINDS = ("clustered", "random")


def _table(agents: int, kind: str, seed: int = 0, *, equal: bool = True) -> trisect.Situation:
    """Clustered ratings follow two axes and some noise. Unequal agents weigh 1 to 39."""
    random = np.random.default_rng(seed)
    if kind == "random":
        ratings = random.integers(-1, 2, (agents, _ISSUES))
    else:
        views = random.normal(size=(agents, 2)) @ random.normal(size=(2, _ISSUES))
        ratings = np.rint(views + 0.7 * random.normal(size=views.shape)).clip(-1, 1).astype(int)
    weights = None if equal else random.integers(1, 40, agents)
    return trisect.Situation(ratings, agent_weights=weights)


def _top_ten(table: trisect.Situation, **options) -> list[tuple[str, ...]]:
    return [row.members for row in trisect.coalitions(table, **options).coalitions]


def _listed(table: trisect.Situation, **options) -> list[tuple[str, ...]]:
    """Scoring every candidate by matrix products, which no option asks for at this size."""
    given = checked(options, SearchOptions)
    contest = contest_of(Setting.of(table, given), given)
    boards = Boards(contest)
    list_all(contest, boards, Runner(), silently)
    return [tuple(table.agents[at] for at in each.members) for each in boards.ranking.standings]


def _against_listing(work: str, tables: list, min_ratio: int | None = None, **options) -> Row:
    return race(
        work,
        lambda: [_top_ten(table, **options) for table in tables],
        "scoring every coalition",
        lambda: [_listed(table, **options) for table in tables],
        min_ratio=min_ratio,
        rounds=1,
    )


@benchmark
def against_the_listing() -> list[Row]:
    return [
        _against_listing(
            f"3 tables of 24 equal agents, {kind}",
            [_table(24, kind, seed) for seed in range(3)],
            min_ratio,
        )
        for kind, min_ratio in zip(_KINDS, (30, 5), strict=True)
    ]


def _proofs(agents: int, kind: str, seeds: int, *, equal: bool, is_target: bool) -> Row:
    """The time is the median over the tables, and the spread is theirs."""
    tables = [_table(agents, kind, seed, equal=equal) for seed in range(seeds)]
    runs = [turn(partial(trisect.coalitions, table)) for table in tables]
    times, proven = [run.seconds for run in runs], sum(run.answer.exhaustive for run in runs)
    return Row(
        f"{agents} {'equal' if equal else 'unequal'} agents, {kind}",
        median(times),
        max(run.peak_bytes for run in runs),
        figure=f"top ten proven on {proven} of {seeds} tables",
        target="all" if is_target else "",
        met=proven == seeds if is_target else None,
        times=tuple(times),
    )


@benchmark
def proven() -> list[Row]:
    return [_proofs(40, kind, 3, equal=False, is_target=True) for kind in _KINDS]


@benchmark
def at_the_limit() -> Row:
    return _proofs(40, "random", 1, equal=True, is_target=False)


@benchmark
def two_workers() -> Row:
    table = _table(40, "random", equal=False)
    return race(
        "40 unequal agents, random, on two workers",
        lambda: trisect.coalitions(table, workers=2).to_dict(),
        "one core",
        lambda: trisect.coalitions(table).to_dict(),
        rounds=1,
    )


@benchmark
def a_crowd() -> Row:
    crowd = _table(1517, "clustered")
    run = measure(lambda: trisect.coalitions(crowd), rounds=1)
    check(run.answer.bound and "`by`" in run.answer.notes[-1], "no note offers groups")
    return Row.of("1,517 equal agents, clustered", run, figure="not proven")


@benchmark
def two_chambers() -> Row:
    table = trisect.read(data_file("netherlands-2025-two-chambers.csv"), ignore="senate")
    return race(
        "the Dutch ranking and shortlist, with two chambers",
        lambda: trisect.coalitions(table, chamber="senate").shortlist,
        "one chamber",
        lambda: trisect.coalitions(table).shortlist,
        agree=lambda two, one: two[0].members == one[0].members,
        max_ratio=2,
    )


@benchmark
def two_chambers_at_the_limit() -> list[Row]:
    seats, table = (
        np.random.default_rng(1).integers(1, 20, 24),
        _table(24, "clustered", equal=False),
    )
    weights, senate = table.agent_weights, {"senate": list(map(str, seats))}
    table = trisect.Situation(table.ratings, agent_weights=weights, attributes=senate)
    ranking = measure(lambda: trisect.coalitions(table, chamber="senate"), rounds=1)
    power = measure(lambda: trisect.power(table, chamber="senate"), rounds=1)
    check(ranking.answer.exhaustive, "the ranking is not proven")
    check(sum(each.shapley for each in power.answer.agents) == 1, "the shares do not add up")
    return [
        Row.of("the proven ranking of 24 agents in two chambers", ranking),
        Row.of("their power by seats", power),
    ]
