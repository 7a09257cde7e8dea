"""Which questions a report answers, and why it lacks one that its reader would expect."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import nullcontext
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from trisect.base.errors import InputError, quote
from trisect.base.names import split_line
from trisect.base.option import one_or_many
from trisect.base.phrases import listed
from trisect.base.progress import Progress, stop_if_asked
from trisect.engine.highs import OutOfNodesError, within_nodes
from trisect.questions import QUESTIONS, Question
from trisect.questions.core.call import Call
from trisect.questions.core.camps import is_crowd
from trisect.questions.core.study import Study
from trisect.questions.solve.result import Solution
from trisect.render.blocks import Block, Headline
from trisect.table.situation import Situation

USUAL = "usual"
MOST_NODES = 10_000
"""The solver's budget for a part that nobody asked for. A limit in seconds would vary by run."""
_SOLVE = QUESTIONS["solve"]
_ASK_FOR_NOTHING = ("seed", "issues")
_TOO_SLOW = "It can take long for a table of this size. To get it, run:"


@dataclass(frozen=True)
class Chapter:
    """A question's part of the report, and the command that gives the same."""

    question: Question
    result: Any
    command: str

    def blocks(self, *, without_title: bool) -> Iterator[Block]:
        """Its view. The first chapter's title may be that of the page."""
        for block in self.question.view(self.result):
            yield (
                replace(block, title="") if without_title and isinstance(block, Headline) else block
            )


class Absence(NamedTuple):
    """A usual chapter that the report lacks."""

    question: Question
    reason: str
    command: str


def to_sections(value: Any, what: str) -> tuple[str, ...]:
    """The names of questions, from lists such as ``"solve,deal"``."""
    names = [name.lower() for each in one_or_many(value) for name in split_line(str(each), what)]
    known = [*QUESTIONS, USUAL]
    unknown = [quote(name) for name in names if name not in known]
    if unknown or not names:
        given = listed(unknown) or "nothing"
        raise InputError(f"{what} takes {listed(known, len(known), 'or')}, not {given}.")
    return tuple(names)


def asked_by_keywords(keywords: Iterable[str]) -> set[str]:
    """The questions that take one of these keywords, where ``solve`` does not, or a quota."""
    general = {*_SOLVE.takes, *_ASK_FOR_NOTHING} - {"quota"}
    special = set(keywords) - general
    return {name for name, question in QUESTIONS.items() if special & set(question.takes)}


def chapters_of(
    table: Situation,
    study: Study,
    solution: Solution,
    keywords: Mapping[str, Any],
    sections: Collection[str],
    progress: Progress,
) -> Iterator[Chapter | Absence]:
    """What is asked for is answered, or refused. What is merely usual must not cost the page."""
    asked = set(sections) | (asked_by_keywords(keywords) if USUAL in sections else set())
    lead = "groups" if is_crowd(study.table) else "solve"
    for name, question in sorted(QUESTIONS.items(), key=lambda each: each[0] != lead):
        if name not in asked and not (USUAL in sections and question.usage.is_usual(study)):
            continue
        stop_if_asked()
        call = Call.on_a_page(question, table, keywords)
        command = call.command(study.table)
        if name not in asked and not question.usage.is_quick(study):
            yield Absence(question, _TOO_SLOW, command)
            continue
        try:
            with nullcontext() if name in asked else within_nodes(MOST_NODES):
                result = solution if question is _SOLVE else call.result(progress)
        except OutOfNodesError:
            yield Absence(question, _TOO_SLOW, command)
        except InputError as error:
            if name in asked:
                raise
            yield Absence(question, error.reason, command)
        else:
            yield Chapter(question, result, command)
