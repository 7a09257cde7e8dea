"""The report."""

import numpy as np

import trisect
from benchmarks.harness import Row, alternate, benchmark, check, data_file, growth, measure


@benchmark
def parliament() -> Row:
    """Shaped like the Dutch table: a few large parties, many small ones, and rarely a neutral."""
    random = np.random.default_rng(0)
    seats = np.sort(np.ceil(random.exponential(10, 15)).astype(int))[::-1]
    views = random.normal(size=(15, 2)) @ random.normal(size=(2, 30))
    views += random.normal(scale=0.7, size=views.shape)
    ratings = np.where(abs(views) < 0.03, 0, np.sign(views)).astype(np.int8)
    names = [f"Party {letter}" for letter in "ABCDEFGHIJKLMNO"]
    table = trisect.Situation(ratings, agents=names, agent_weights=seats)
    table = table.with_origin(trisect.Origin(weighs_seats=True))

    def one_by_one() -> list[dict]:
        """The questions on the page, which has no deal for so many members."""
        stable = trisect.sweep(table, measure="consistency", jitter=0.2)
        questions = trisect.solve, trisect.coalitions, trisect.power
        return [each.to_dict() for each in (stable, *(ask(table) for ask in questions))]

    page, parts = alternate(lambda: trisect.report(table), one_by_one, rounds=3)
    check(page.answer.html == trisect.report(table).html, "two pages of one table differ")
    check(page.answer.to_dict() == parts.answer[1], "the page has another answer than `solve`")
    work = "the report of a typical parliament, 15 parties × 30 issues"
    return growth(work, page, "its four questions, as JSON", parts, 2)


@benchmark
def bowling_green() -> Row:
    path = data_file("polis/american-assembly.bowling-green")
    run = measure(lambda: trisect.report(path), rounds=1)
    check("What unites them" in run.answer.html, "the groups are missing")
    return Row.of("the report of Bowling Green (2,031 × 607), from its file", run)
