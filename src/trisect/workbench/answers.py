"""The analysis behind each view: its address, its call, and the cache key of its job."""

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import replace
from itertools import islice
from typing import Any

import trisect
from trisect import InputError, Situation
from trisect.base.errors import mention
from trisect.base.progress import Progress
from trisect.questions import QUESTIONS, Question
from trisect.questions.core.call import Call
from trisect.readers.options import PrepareOptions
from trisect.render.blocks import Block, Fold, Section
from trisect.workbench.chambers import as_asked
from trisect.workbench.query import Query

PLACES = {question.place: question for question in QUESTIONS.values()}
PACKAGE, DEAL, GROUPS = QUESTIONS["solve"], QUESTIONS["deal"], QUESTIONS["groups"]
OF_A_SHEET = (DEAL, QUESTIONS["show"])
_MOST_AGENTS_RELATED, _MOST_PACKAGES = 600, 500
_PREPARING = PrepareOptions.__annotations__.keys()


def path_of(question: Question) -> str:
    """The address of a question's view, without a query."""
    return "/" if question is PACKAGE else f"/{question.place}"


def call_of(question: Question, table: Situation, query: Query) -> Call:
    """The one call behind a view's answer, its command and its downloads."""
    return Call.on_a_page(question, as_asked(table, query), query.keywords(question.usage.options))


def cache_key(version: str, question: Question, query: Query, fold: str = "") -> Hashable:
    """The cache key of a job. Keywords that do not bear on the question are no part of it."""
    return version, question.name, query.only(question.takes), fold


def answer(call: Call, progress: Progress) -> Any:
    """Run the call. A result that is too large for a page is refused."""
    if call.question.name == "relations":
        own = {name: each for name, each in call.keywords.items() if name in _PREPARING}
        agents = len(trisect.read(call.table, **own).agents)
        if agents > _MOST_AGENTS_RELATED:
            raise InputError(
                f"The page compares at most {_MOST_AGENTS_RELATED} agents in pairs, and here are "
                f"{agents:,}. Choose a column under {mention('by')}.",
                option="by",
            )
    result = call.result(progress)
    if "limit" in call.keywords and any(islice(result, _MOST_PACKAGES, _MOST_PACKAGES + 1)):
        raise InputError(
            f"The page lists at most {_MOST_PACKAGES} packages, and more pass. Lower "
            f"{mention('limit')}, or ask on the command line."
        )
    return result


def fold_content(question: Question, result: Any, fold: str, _progress: Progress) -> list[Block]:
    """The blocks of a slow fold, with every lazy part evaluated."""
    folds = (block for block in question.view(result) if isinstance(block, Fold))
    return list(_worked_out(block for each in folds if each.id == fold for block in each.blocks))


def _worked_out(blocks: Iterable[Block]) -> Iterator[Block]:
    for block in blocks:
        if isinstance(block, Section | Fold):
            yield replace(block, blocks=list(_worked_out(block.blocks)))
        else:
            yield block
