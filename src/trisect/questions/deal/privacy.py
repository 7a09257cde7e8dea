"""What one party, or everyone, may see of a deal. It is built anew, so nothing leaks by default."""

from dataclasses import replace

from trisect.base.errors import InputError, mention, quote
from trisect.base.option import Given, about
from trisect.questions.deal.result import Alternatives, Deal
from trisect.table.origin import Origin
from trisect.table.situation import Situation


def is_private(given: Given) -> bool:
    """Whether the options ask for less than the mediator's view."""
    return "for_" in given or bool(given["shared"])


def reader_of(table: Situation, members: list[str], given: Given) -> str | None:
    """The party that the deal is for, if one is named."""
    if "for_" not in given:
        return None
    with about("for_"):
        if given["shared"]:
            raise InputError(f"{mention('for_')} and {mention('shared')} cannot be used together.")
        party = table.agents[table.agent_directory.index(given["for_"], mention("for_"))]
        if party not in members:
            raise InputError(f"{mention('for_')}: {quote(party)} is no member of the clique.")
    return party


def seen_by(party: str | None, whole: Deal) -> Deal:
    """The options, whether they pass, and this party's own figures.

    The majority outcome goes too, since it tells the others' positions.
    """
    own = (each for each in whole.members if each.agent == party)
    return Deal(
        table=_bare(whole.table),
        notes=(),
        proven=whole.proven,
        positions=tuple(replace(each, majority=None) for each in whole.positions),
        members=tuple(replace(each, majority=None, gets=(), gives_up=()) for each in own),
        left_out=(),
        passes=whole.passes,
        alternatives=Alternatives(),
        is_private=True,
    )


def _bare(table: Situation) -> Situation:
    """The table stripped to its names, and the files that no output may replace."""
    return Situation(
        [[None] * len(table.issues)] * len(table.agents),
        table.agents,
        table.issues,
        agent_labels=table.agent_labels,
        issue_labels=table.issue_labels,
        origin=Origin(files=table.origin.files),
    )
