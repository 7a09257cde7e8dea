"""The winning cliques, ranked by the best that each can agree on."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from typing import Unpack

import numpy as np

from trisect.base.errors import InputError, mention, quote
from trisect.base.frozen import Deferred, FrozenDict
from trisect.base.option import Given, checked, documented
from trisect.base.phrases import counted, listed
from trisect.base.progress import Progress, silently
from trisect.engine.optimum import optimum
from trisect.games.coalitions.boards import Boards, Leaderboard
from trisect.games.coalitions.candidates import Tree
from trisect.games.coalitions.contest import Contest, RankBy, Standing
from trisect.games.coalitions.execution import Runner, runner_for
from trisect.games.coalitions.search import Assurance, listing_time, search
from trisect.games.core import Game
from trisect.questions import Usage
from trisect.questions.coalitions.conditions import (
    SearchOptions,
    apart_of,
    conditions_of,
    conditions_text,
    refusals_of,
)
from trisect.questions.coalitions.contest import check_size, contest_of, has_seats, rating_notes
from trisect.questions.coalitions.prospects import Prospects, all_candidates, quick_candidates
from trisect.questions.coalitions.result import Coalition, Ranking
from trisect.questions.core.camps import group_name, grouping_of
from trisect.questions.core.members import members_under, yielding_first
from trisect.questions.core.naming import (
    FLOATING_POINT_NOTE,
    issue_names,
    member_names,
    membership,
    named_optimum,
)
from trisect.questions.core.options import TableSource
from trisect.questions.core.results import Interrupted
from trisect.questions.core.seats import held, sizes_of
from trisect.questions.core.setting import Setting
from trisect.questions.core.study import Study
from trisect.table.groups import Grouping

_MOST_AGENTS_IN_A_REPORT, _MOST_CELLS_IN_A_REPORT = 20, 2**23
_SHORTLIST = 5
_LOST_WORKER_NOTE = "A worker stopped, so the search finished on one core. The result is complete."


def is_quick(study: Study) -> bool:
    """Whether the majorities are few enough for a report."""
    if len(study.table.agents) > _MOST_AGENTS_IN_A_REPORT:
        return False
    setting = study.setting.with_gaps_allowed()
    majorities, _ = Tree(contest_of(setting, checked({}, SearchOptions)).rules).estimate()
    return majorities * len(setting.issues) <= _MOST_CELLS_IN_A_REPORT


USAGE = Usage(SearchOptions, is_usual=has_seats, is_quick=is_quick)


class SearchInterrupted(Interrupted):
    """Ctrl-C during a search. ``result`` has the best so far, marked as partial."""

    result: Ranking


@documented
def coalitions(table: TableSource, **options: Unpack[SearchOptions]) -> Ranking:
    """Rank the minimal winning cliques by their optimal strategy, in exact arithmetic.

    Ties go to the larger package, then to fewer members, then to table order. λ and τ only say
    whether each is feasible. The ranking is proven by branch and bound. Past a fixed budget of
    work it is the best found, with a ``bound`` on the rest; ``exhaustive`` lifts that budget. With
    ``stability``, every coalition is set against every other, for up to 20,000 of them.

    >>> best = coalitions("example:middle-east", top=1).coalitions[0]
    >>> best.members, best.best.degree
    (('p2', 'p3', 'p4', 'p5'), Fraction(567, 605))
    """
    given = checked(options, SearchOptions)
    setting = Setting.of(table, given)
    setting.check_issues(setting.issues)
    contest = replace(contest_of(setting, given), rank_by=given["rank_by"])
    check_size(contest.rules)
    progress = given["progress"] or silently
    rivals = all_candidates(contest, given["exhaustive"]) if given["stability"] else None
    boards, exhaustive, seed = Boards(contest), given["exhaustive"], given["seed"]
    try:
        with runner_for(given["workers"], given["scheduler"], given["executor"]) as runner:
            if exhaustive and "on_estimate" in given:
                candidates, seconds = listing_time(contest)
                given["on_estimate"](candidates, seconds / runner.workers)
            assurance = search(contest, boards, runner, progress, exhaustive, seed)
            game = None if rivals is None else Game.among(rivals, contest, runner, progress)
    except KeyboardInterrupt:
        local_seed = seed if exhaustive is False else None
        so_far = _ranking(setting, given, contest, boards, None, local_seed)
        raise SearchInterrupted(so_far) from None
    if assurance.is_proven and not boards.ranking.examined:
        limits = [mention(name) for name in ("apart", "rules_out", "max_members") if name in given]
        raise InputError(f"No coalition can reach the quota and keep to {listed(limits)}.")
    ranking = _ranking(setting, given, contest, boards, assurance, seed, game)
    if runner.lost_a_worker:
        return replace(ranking, notes=(*ranking.notes, _LOST_WORKER_NOTE))
    return ranking


def default_ranking(setting: Setting, progress: Progress, stability: bool = False) -> Ranking:
    """The ten best minimal majorities, searched in this process.

    ``stability`` is added only where it is quick, and elsewhere ``core`` stays None.
    """
    given = checked({}, SearchOptions)
    contest = contest_of(setting, given)
    boards = Boards(contest)
    assurance = search(contest, boards, Runner(), progress)
    rivals = quick_candidates(contest) if stability and assurance.is_proven else None
    game = None if rivals is None else Game.among(rivals, contest, Runner(), progress)
    return _ranking(setting, given, contest, boards, assurance, 0, game)


def _ranking(
    setting: Setting,
    given: Given,
    contest: Contest,
    boards: Boards,
    assurance: Assurance | None,
    seed: int | None,
    game: Game | None = None,
) -> Ranking:
    """A search's result by name. If interrupted, it has no assurance, and a seed only if local."""
    partial, assurance = assurance is None, assurance or Assurance()
    seed = None if assurance.is_proven else seed
    board, leaders = boards.ranking, boards.best_of_each_size
    bound = None if assurance.ceiling is None else assurance.ceiling * contest.measure.sign
    prospects = None if game is None else Prospects(game, setting.table.agents)
    parties = grouping_of(Study.on(setting, contest.rules.allowed))
    named = {
        standing: _coalition(setting, contest, standing.members, prospects, parties)
        for standing in {*board.standings, *leaders}
    }

    def shortlist() -> tuple[Coalition, ...]:
        smallest = _smallest(contest, boards, assurance)
        return tuple(
            _coalition(setting, contest, at.members, prospects, parties) for at in smallest
        )

    conditions = conditions_of(setting, contest.rules, given)
    notes = [*setting.notes, *_assumptions(setting, contest, board, assurance)]
    if seed is not None:
        notes.append(_unproven_note(seed, bound))
    if partial:
        notes.append("Partial: the search was interrupted, and these are the best so far.")
    if conditions:
        notes.append(f"Searched under these conditions: {conditions_text(conditions)}.")
    if any(isinstance(row.best.degree, float) for row in named.values()):
        notes.append(FLOATING_POINT_NOTE)
    return Ranking(
        table=setting.table,
        notes=tuple(notes),
        parameters=setting.parameters.settled(len(setting.issues)),
        measure=contest.measure,
        quota=setting.chambers[0].needed,
        min_order=contest.order,
        oversized=contest.rules.oversized,
        conditions=FrozenDict(conditions),
        exhaustive=assurance.is_proven,
        partial=partial,
        seed=seed,
        examined=board.examined,
        unranked=board.unranked,
        coalitions=tuple(named[standing] for standing in board.standings),
        covers_all=assurance.covers_all,
        bound=bound,
        sizes_are_proven=assurance.sizes_are_proven,
        rank_by=contest.rank_by,
        best_of_each_size=tuple(named[standing] for standing in leaders),
        core=prospects.core if prospects else None,
        cycle=prospects.cycle if prospects else (),
        apart=apart_of(setting.table, contest.rules, given),
        rules_out=FrozenDict(refusals_of(setting.table, given)),
        chambers=sizes_of(setting.chambers),
        shortlist=Deferred(shortlist).as_field(),
    )


def _smallest(contest: Contest, boards: Boards, assurance: Assurance) -> list[Standing]:
    """The shortlist: the best few of the two smallest sizes, or without a proof just one."""
    leaders = boards.best_of_each_size
    if len(leaders) < 2 or contest.rank_by is RankBy.MEMBERS:
        return []
    if not assurance.sizes_are_proven:
        return leaders[:1]
    rules = replace(contest.rules, most=leaders[1].size)
    top = min(contest.top or _SHORTLIST, _SHORTLIST)
    few = replace(contest, rules=rules, top=top, rank_by=RankBy.MEMBERS)
    found = Boards(few)
    is_proven = search(few, found, Runner(), silently).is_proven
    return found.ranking.standings if is_proven else leaders[:1]


def _assumptions(
    setting: Setting, contest: Contest, board: Leaderboard, assurance: Assurance
) -> Iterator[str]:
    agents = contest.rules.allowed
    yield from rating_notes(setting, agents)
    causes = [] if setting.ratings_of(agents).rated is None else ["missing ratings"]
    causes += [f"the veto of {quote(setting.table.agents[agent])}" for agent in setting.veto]
    causes += [mention("decided")] if setting.decided else []
    causes += [mention("across")] if setting.across else []
    if board.unranked:
        required = [quote(setting.table.issues[issue]) for issue in setting.required]
        holding = f" that holds {listed(required)}" if required else ""
        many = counted(board.unranked, "coalition")
        yield (
            f"Not ranked: {many}{'' if assurance.covers_all else ' of those tried,'} with no "
            f"package of the required size{holding}, "
            f"because of {listed(causes or ['issues of weight 0'], last='or')}."
        )


def _unproven_note(seed: int, bound: Fraction | None) -> str:
    how = f"This is a heuristic local search (seed {seed}), so a better coalition may exist."
    if bound is not None:
        how = (
            f"Not proven: there are too many coalitions to rule out, so these are the best that a "
            f"heuristic local search (seed {seed}) and a partial proof found."
        )
    return (
        f"{how} For a proof, merge the agents into groups with {mention('by')}, or allow fewer "
        f"coalitions with {mention('with_')}, {mention('without')} or {mention('max_members')}."
    )


def _coalition(
    setting: Setting,
    contest: Contest,
    members: tuple[int, ...],
    prospects: Prospects | None,
    parties: Grouping | None,
) -> Coalition:
    study = Study.on(setting, np.array(members), quorum=True)
    problem = study.problem(contest.measure)
    ties = optimum(problem, contest.order, or_more=contest.or_more)
    assert ties is not None  # It has a standing.
    overall = problem.score_of(np.arange(len(study.issues)))
    assert overall is not None  # Its package has weight.
    best = named_optimum(study, contest.measure, ties)
    each = members_under(study, ties)
    yielding = yielding_first(each)[0]
    shown = np.union1d(ties.always, ties.pool)
    groups = parties.among(study.members) if parties else ()
    make_up = [(group_name(name), len(places)) for name, places in groups]
    return Coalition(
        members=member_names(study),
        weight=membership(study).weight,
        feasible=ties.score >= study.bound(contest.measure),
        best=best,
        ratings=FrozenDict(
            dict(zip(issue_names(study, shown), study.ratings[shown].tolist(), strict=True))
        ),
        gives_way_most=yielding if yielding.gives_way else None,
        rated_share=Fraction(sum(member.rated for member in each), len(each) * len(best.issues)),
        agreements=each,
        overall=study.degree_of(contest.measure, overall),
        prospect=prospects.of(members) if prospects else None,
        seats=held(setting.chambers, study.members),
        make_up=tuple(sorted(make_up, key=lambda group: -group[1])),
    )
