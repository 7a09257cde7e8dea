"""What a user waits for: a report, the advice, and the first answer of ``solve``."""

from typing import Any

import numpy as np

import trisect
from benchmarks._inputs import solved_in_full
from benchmarks.harness import Row, benchmark, check, race


@benchmark
def report_of_few_agents() -> list[Row]:
    few, many, long = _parties(20, 1000), _parties(40, 1000), _parties(20, 10_000)
    return [
        race(
            f"the report of 20 equal agents × {len(table.issues):,} issues",
            lambda table=table: trisect.report(table),
            baseline,
            lambda other=other: trisect.report(other),
            agree=lambda ours, _: "trisect coalitions" in ours.html,
            max_ratio=most,
        )
        for table, baseline, other, most in (
            (few, "that of 40 agents", many, 2),
            (long, "that of 1,000 issues", few, 10),
        )
    ]


@benchmark
def advice() -> Row:
    ratings = np.random.default_rng(0).integers(-1, 2, (200, 20))
    table = trisect.Situation(ratings, agent_weights=range(1, 201))
    return race(
        "solve with its advice, 200 distinct weights × 20 issues, where no package passes",
        lambda: solved_in_full(table),
        "the same where one passes",
        lambda: solved_in_full(table, min_consistency=0.5, max_conflict=0.5),
        agree=lambda failing, passing: (
            all(found.advice.changes for found in failing.findings)
            and all(found.optimal for found in passing.findings)
        ),
        max_ratio=5,
    )


@benchmark
def package_of_a_senate() -> Row:
    random = np.random.default_rng(0)
    party_lines = random.normal(0.3, 1, (2, 691))[np.arange(105) % 2]
    votes = np.sign(random.normal(party_lines, 0.4))
    return _package_first("a senate", votes, random.random(votes.shape) < 0.92)


@benchmark
def package_of_a_conversation() -> Row:
    random = np.random.default_rng(0)
    votes = np.rint(random.normal(random.normal(0.5, 0.7, 607), 1, (2031, 607))).clip(-1, 1)
    # A few people vote on most statements, and a few statements are seen by most people.
    seen = np.outer(random.beta(0.6, 1.2, 2031), random.uniform(0.1, 1, 607))
    return _package_first("a conversation", votes, random.random(votes.shape) < seen)


def _package_first(name: str, votes: Any, cast: Any) -> Row:
    table = trisect.Situation(np.where(cast, votes, np.nan))

    def packages(result: trisect.Solution) -> list[Any]:
        return [(found.package, found.members) for found in result.findings]

    full = solved_in_full(table)
    check(all(map(all, packages(full))), "there is no package")
    check(all(found.feasible and found.advice for found in full.findings), "a part is missing")
    return race(
        f"the package and members of {name} ({len(votes):,} × {votes.shape[1]}, with gaps)",
        lambda: packages(trisect.solve(table)),
        "the same with the counts and the advice",
        lambda: packages(solved_in_full(table)),
        min_ratio=10,
    )


def _parties(agents: int, issues: int) -> trisect.Situation:
    """With names and seats, since a report has fewer sections without."""
    names = [f"Party {chr(65 + at // 26)}{chr(65 + at % 26)}" for at in range(agents)]
    ratings = np.random.default_rng(0).integers(-1, 2, (agents, issues))
    return trisect.Situation(ratings, agents=names).with_origin(trisect.Origin(weighs_seats=True))
