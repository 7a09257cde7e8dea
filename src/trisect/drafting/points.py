"""A draft's points: what each option is worth, times the party's priorities, with a best of 100."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

from trisect.base.errors import InputError, quote
from trisect.base.names import folded, normal_form
from trisect.base.option import Given, about
from trisect.base.phrases import listed
from trisect.drafting.demands import Demands, all_neutral
from trisect.drafting.worth import Worths
from trisect.questions.core.options import Options
from trisect.questions.core.selection import study_in
from trisect.questions.core.setting import Setting
from trisect.questions.deal.priorities import own_priorities, with_priorities
from trisect.table.origin import Origin
from trisect.table.scores import Scores, SheetOption
from trisect.table.situation import Situation

_BEST = 100
_A_DRAFT = (
    "The points are a draft, worked out from what each party asks for. Each party should correct "
    "its own, and add its red lines and its walk-away point."
)


def drafted(demands: Demands, notes: Sequence[str], given: Given) -> Situation:
    """The draft score sheet for these demands. Its own notes follow ``notes``."""
    table, worths = demands
    if not any(each.options for each in worths):
        raise InputError("The table has no ratings or demands yet. Fill some in.")
    priorities, table, notes = _priorities(table, notes, given)
    parties, issues = (
        _names(table.agents, table.agent_labels),
        _names(table.issues, table.issue_labels),
    )
    rates = [_rates(worths, party, own) for party, own in enumerate(priorities)]

    def options(issue: int) -> Iterator[SheetOption]:
        for at, name in enumerate(worths[issue].options):
            rows = zip(parties, worths[issue].rows, rates, strict=True)
            yield SheetOption(
                name, {party: row[at] * rate[issue] for party, row, rate in rows if row}
            )

    found = {issue: tuple(options(at)) for at, issue in enumerate(issues)}
    if empty := [quote(issue) for issue, its in found.items() if not its]:
        notes = [*notes, f"Left out, since nobody takes a position: {listed(empty)}."]
    scores = Scores({issue: its for issue, its in found.items() if its})
    source, files = table.origin.source, table.origin.files
    origin = Origin(source, "draft score sheet", notes=(*notes, _A_DRAFT), files=files)
    return Situation.of_scores(scores, parties, table.agent_weights, origin)


def _priorities(
    table: Situation, notes: Sequence[str], given: Given
) -> tuple[list[list[int]], Situation, Sequence[str]]:
    """Each party's priorities as a deal finds them; the table, now with their file; the notes."""
    # With no gaps, the study keeps every issue.
    rated = replace(table, ratings=all_neutral(table.agents, table.issues))
    defaults = Given(Options, {})
    with about("priorities"):
        found, study = with_priorities(
            study_in(Setting.on(rated, notes, defaults), defaults), given
        )
        own = own_priorities(study, found)
    rows = [own.get(party, study.issue_weights).tolist() for party in range(len(table.agents))]
    return rows, study.table, study.setting.notes


def _rates(worths: Sequence[Worths], party: int, priorities: Sequence[int]) -> list[Fraction]:
    """The points of a worth of 1 on each issue, which is what a party's own demand has."""
    best = sum(its for its, each in zip(priorities, worths, strict=True) if each.rows[party])
    return [Fraction(_BEST * priority, best or 1) for priority in priorities]


def _names(names: Sequence[str], labels: Mapping[str, str]) -> Sequence[str]:
    """The labels, if they are distinct, and else the names: a sheet has no labels of its own."""
    told = [normal_form(" ".join(labels.get(name, "").split())) or name for name in names]
    return told if len(set(map(folded, told))) == len(names) else names
