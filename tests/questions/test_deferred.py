"""The counts and the advice wait until they are read, and nobody can tell."""

import copy
import dataclasses
import pickle
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

import trisect
from trisect.base.frozen import values_of
from trisect.questions.coalitions import function as ranking
from trisect.questions.solve import function as solving


def solved():
    return trisect.solve("example:nba", min_consistency=0.99, order=5, joint=True)


@pytest.fixture
def calls(monkeypatch):
    made = []

    def record(name):
        real = getattr(solving, name)

        def recorded(*arguments):
            made.append(name)
            time.sleep(0.001)  # Lets another thread in.
            return real(*arguments)

        monkeypatch.setattr(solving, name, recorded)

    record("count_feasible")
    record("advise")
    return made


def test_the_package_needs_neither_counts_nor_advice(calls):
    result = solved()
    assert result.consistency.package
    assert result.consistency.members
    assert result.outline.costs
    assert calls == []


def test_threads_share_one_computation(calls):
    found = solved().consistency
    with ThreadPoolExecutor(4) as threads:
        seen = list(threads.map(lambda _: (found.feasible, found.advice), range(8)))
    assert sorted(calls) == ["advise", "count_feasible"]
    assert all(each == seen[0] for each in seen)


def test_an_interrupted_count_can_be_asked_for_again(monkeypatch):
    def interrupt_once(*arguments):
        if solving.count_feasible is interrupt_once:
            monkeypatch.undo()
            raise KeyboardInterrupt
        return solving.count_feasible(*arguments)

    monkeypatch.setattr(solving, "count_feasible", interrupt_once)
    found = solved().consistency
    with pytest.raises(KeyboardInterrupt):
        found.to_dict()
    assert found.feasible == solved().consistency.feasible


@pytest.mark.parametrize("part", ["consistency", "joint"])
@pytest.mark.parametrize(
    "look",
    [
        repr,
        hash,
        values_of,
        copy.copy,
        copy.deepcopy,
        dataclasses.asdict,
        dataclasses.replace,
        lambda found: found,
        lambda found: found.to_dict(),
        lambda found: pickle.loads(pickle.dumps(found)),
    ],
)
def test_unread_findings_are_like_those_built_from_values(part, look):
    read = getattr(solved(), part)
    built = type(read)(*(getattr(read, field.name) for field in dataclasses.fields(read)))
    assert look(getattr(solved(), part)) == look(built)


def test_a_whole_solution_survives_pickling():
    assert pickle.loads(pickle.dumps(solved())).to_dict() == solved().to_dict()


def test_an_anonymous_report_ranks_only_when_its_ranking_is_read(monkeypatch):
    searches, real = [], ranking.default_ranking

    def recorded(*arguments, **options):
        searches.append(arguments)
        return real(*arguments, **options)

    monkeypatch.setattr(ranking, "default_ranking", recorded)
    table = trisect.Situation([[1, 1], [1, -1], [1, 0]], agents=["1", "2", "3"])
    report = trisect.report(table)
    assert (report.omissions, report.to_dict()["notes"], searches) == ((), [], [])
    assert report.ranking == trisect.coalitions(table, stability=True)
    assert pickle.loads(pickle.dumps(report)).ranking == report.ranking
    assert len(searches) == 1
