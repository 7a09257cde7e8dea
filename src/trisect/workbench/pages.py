"""A question about the open table, as a whole page or as one slow part of it."""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any, NamedTuple

from markupsafe import Markup

import trisect
from trisect import Deal, InputError, Situation, Solution
from trisect.questions import QUESTIONS, Question
from trisect.readers.options import AUTO, PrepareOptions
from trisect.render.blocks import Block, Fold
from trisect.render.html import Drawing, isolated_in
from trisect.render.naming import Naming
from trisect.workbench import cells, chambers, changes, edits, fields
from trisect.workbench.answers import (
    DEAL,
    GROUPS,
    OF_A_SHEET,
    PACKAGE,
    PLACES,
    cache_key,
    call_of,
    fold_content,
    path_of,
)
from trisect.workbench.document import Document
from trisect.workbench.members import Members
from trisect.workbench.query import Query
from trisect.workbench.screens import frame, rendered
from trisect.workbench.sidebar import Sidebar
from trisect.workbench.state import AFTER_THE_GROUPS, Workbench

EDITORS = {"table": "Ratings and weights", "priorities": "Priorities"}
_SECONDS_TO_WAIT = 0.4
_FEWEST_IN_A_CROWD = 20
_BELOW_THE_OFFER = ("offer", "others", "trades")
_POSITIONS = ("for", "neutral", "against")


class Seen(NamedTuple):
    """What the tab showed before this request."""

    version: str
    query: Query


class Shown(NamedTuple):
    """A whole page, and whether a refusal stands in the place of its answer."""

    html: str
    is_refused: bool = False


class Part(NamedTuple):
    """A view's HTML, and whether that is a refusal."""

    html: Markup
    is_refused: bool = False


@dataclass(frozen=True)
class Page:
    """A query about the open table. ``table`` has the agents and issues that it names.

    ``whole_lists`` has the ids of the tables that the tab's reader has asked to see whole.
    ``found`` is the table with the opinion groups that the query asks for, unless the page still
    ``awaits_groups``.
    """

    workbench: Workbench
    document: Document
    query: Query
    table: Situation
    seen: Seen | None = None
    whole_lists: Sequence[str] = ()
    found: Situation | None = None
    awaits_groups: bool = False

    @classmethod
    def of(
        cls,
        workbench: Workbench,
        document: Document,
        query: Query,
        seen: Seen | None,
        whole_lists: Sequence[str] = (),
    ) -> "Page":
        """Prepare the table for the query. If that fails, the answer will show the refusal."""
        keywords, table = query.keywords(PrepareOptions), document.table
        if "by" not in keywords:
            keywords.pop("where", None)  # Those whom it leaves out may still be named.
        found, awaits = None, False
        if keywords.pop("find_groups", None):
            search = workbench.group_search(document, query)
            awaits = not search.wait(_SECONDS_TO_WAIT / 4)
            if found := search.result_so_far:
                table = found
                keywords = {name: keywords[name] for name in keywords.keys() & AFTER_THE_GROUPS}
        table = chambers.as_asked(table, query)
        with suppress(InputError):
            table = trisect.read(table, **keywords)
        if seen:
            seen = seen._replace(query=seen.query.spelt_as_in(table))
        query = query.spelt_as_in(table)
        return cls(workbench, document, query, table, seen, whole_lists, found, awaits)

    @cached_property
    def members(self) -> Members:
        """The agents as the side bar lists them."""
        return Members.of(self.found or self.document.table, self.table, self.query)

    def link(self, path: str, **changed: Any) -> str:
        """The address of another view, or of another query."""
        text = self.query.having(**changed).text
        return f"{path}?{text}" if text else path

    def view(self, question: Question, alert: str = "", *, must_answer: bool = False) -> Shown:
        """The whole page of a view, and whether its question was refused."""
        must_answer = must_answer and not self.awaits_groups
        part = self.part(question, math.inf if must_answer else _SECONDS_TO_WAIT)
        if query := self._with_groups(question):
            page = Page.of(self.workbench, self.document, query, self.seen, self.whole_lists)
            return page.view(question, alert)
        sidebar = Sidebar(question, self.query, self.table, self.members)
        own = {"part": part.html, "command": self._command(question), "sidebar": sidebar}
        html = self._whole("question.html", path_of(question), question, alert, **own)
        return Shown(html, part.is_refused)

    def editor(self, name: str, alert: str = "", *, has_cells: bool = True) -> str:
        """The grid of ratings, of priorities or of scores, under the answer in brief."""
        is_sheet = bool(self.document.table.scores)
        question = DEAL if is_sheet or name == "priorities" else PACKAGE
        brief = self.part(question, _SECONDS_TO_WAIT, "brief")
        page = replace(self, table=self.document.table)
        own = {"part": brief.html, "edits": edits, "cells": cells, "has_cells": has_cells}
        template = "sheet_editor.html" if is_sheet else "editor.html"
        return page._whole(template, f"/{name}", question, alert, **own)

    def closed(self, place: str, reason: str, alert: str = "") -> str:
        """Why a view or an editor is not shown."""
        path = path_of(PLACES[place]) if place in PLACES else f"/{place}"
        return self._whole("closed.html", path, DEAL, alert, reason=reason)

    def part(self, question: Question, seconds: float = _SECONDS_TO_WAIT, form: str = "") -> Part:
        """The answer of a view, or its progress if it takes longer than these seconds."""
        job = self.workbench.job(self.document, question, self.query)
        about = {"page": self, "question": question, "job": job, "form": form}
        if not job.wait(seconds):
            return Part(Markup(rendered("waiting.html", **about)))
        try:
            result = job.result()
        except InputError as error:
            return Part(Markup(rendered("refused.html", **about, error=error)), is_refused=True)
        if result is None:
            return Part(Markup(rendered("stopped.html", **about)))
        about |= self._for_drawing(question, result)
        return Part(Markup(rendered(f"{form or 'answer'}.html", **about)))

    def fold(self, question: Question, fold: str) -> str:
        """A slow fold of a view, or its placeholder again. Nothing if the view has no such fold."""
        answering = self.workbench.job(self.document, question, self.query)
        if not answering.wait(_SECONDS_TO_WAIT):
            return self._placeholder(question, fold)
        if (result := answering.result()) is None:
            return ""
        key = self.workbench.key(self.document, question, self.query, fold)
        job = self.workbench.jobs.started(key, partial(fold_content, question, result, fold))
        if not job.wait(_SECONDS_TO_WAIT):
            return self._placeholder(question, fold)
        if not (content := job.result()):
            return ""
        about = self._for_drawing(question, result)
        return rendered("fold.html", **about, fold=fold, content=content)

    def what_changed(self, question: Question) -> list[str]:
        """Sentences on what the last change did, if the answers before and after are at hand."""
        document, seen, takes = self.document, self.seen, question.takes
        # The description of an edit may hold a private figure.
        if seen is None or (self.workbench.privacy.is_on and seen.version != document.version):
            return []
        why = document.cause
        if seen.version == document.version:
            why = changes.cause(seen.query.only(takes), self.query.only(takes), self.table)
        before = self._cached_answer(question, seen.version, seen.query)
        after = self._cached_answer(question, document.version, self.query)
        if not why or before is None or after is None or changes.is_renaming(before, after):
            return []
        return changes.EFFECTS[question.place](why, before, after)

    def way_back(self, question: Question) -> str:
        """The address of the previous query, or "" if that asked the same."""
        seen, takes = self.seen, question.takes
        if seen is None or seen.query.only(takes) == self.query.only(takes):
            return ""
        return replace(self, query=seen.query).link(path_of(question))

    def with_majorities(self, question: Question) -> str:
        """The view's address with a majority as each further chamber's quota, or "" if it is so.

        A quota from the command line is in no address, so resetting the keyword would keep it.
        """
        quotas = self.members.chambers
        return self.link(path_of(question), chamber=list(quotas)) if any(quotas.values()) else ""

    def lacks(self, question: Question) -> str:
        """The first keyword that the view needs and the query lacks, or ""."""
        needed = ("order",) if question.name == "compare" else question.required
        return next((name for name in needed if name not in self.query), "")

    def number(self, name: str) -> float:
        """Where a slider stands. A value that is refused leaves it at its default."""
        option = fields.OPTIONS[name]
        with suppress(InputError, OverflowError):
            return float(option.read(self.query.one(name)))
        return float(option.default or 0)

    def outvoted(self, result: Solution, issue: str) -> list[str]:
        """The members whose veto would bar an issue, where they are few enough to name."""
        position, table = result.ratings[issue], result.table
        members = (
            result.clique.members if result.outline.camps and not result.outline.groups else ()
        )
        column = table.ratings.steps[:, table.issue_directory.index(issue, "issue")]
        rows = (table.agent_directory.index(agent, "agent") for agent in members)
        return [
            agent for agent, row in zip(members, rows, strict=True) if column[row] * position < 0
        ]

    def around_the_offer(self, result: Deal) -> tuple[list[Block], list[Block]]:
        """The blocks of a deal that stand above the form for an offer, and those below it."""
        above: list[Block] = []
        below: list[Block] = []
        for block in DEAL.view(result):
            is_below = getattr(block, "id", "") in _BELOW_THE_OFFER
            (below if is_below else above).append(block)
        return above, below

    def options_of(self, issue: str) -> list[str]:
        """The ways to settle an issue."""
        scores = self.table.scores
        return [each.name for each in scores.options[issue]] if scores else [*_POSITIONS]

    @property
    def is_blank(self) -> bool:
        """Whether nothing is filled in yet."""
        table = self.document.table
        if table.scores:
            return not any(map(table.scores.has_answered, table.agents))
        return not table.ratings.mask.any()

    @property
    def lacks_seats(self) -> bool:
        """Whether a chamber in force has an empty cell."""
        table = self.document.table
        return any("" in table.attributes[name] for name in chambers.in_force(table, self.query))

    def _with_groups(self, question: Question) -> Query | None:
        """The query to show in this one's place, now that groups are found.

        Those that were found in a crowd unasked enter the address, and so reach the other views.
        """
        if self.awaits_groups:
            search = self.workbench.group_search(self.document, self.query)
            return self.query if search.wait() else None
        is_plain = not self.query.only(("find_groups", "by", "where", "clique")).entries
        if question is GROUPS and is_plain and len(self.table.agents) >= _FEWEST_IN_A_CROWD:
            result = self._cached_answer(question, self.document.version, self.query)
            if result and result.search and not self.table.origin.group_search:
                return self.query.having(find_groups=[AUTO])
        return None

    def _for_drawing(self, question: Question, result: Any) -> dict[str, Any]:
        def later(fold: Fold) -> Markup:
            return self._placeholder(question, fold.id)

        saved = f"the {'.json file' if result.is_its_table else 'workbook'} under Download"
        drawing = Drawing(Naming(result.table), saved, self.whole_lists, later)
        return {"result": result, "drawing": drawing, "isolated": isolated_in(result.table)}

    def _placeholder(self, question: Question, fold: str) -> Markup:
        return Markup(rendered("fold.html", page=self, question=question, fold=fold, content=None))

    def _cached_answer(self, question: Question, version: str, query: Query) -> Any:
        asked = self.workbench.privacy.asked(self.document, query)
        job = self.workbench.jobs.find(cache_key(version, question, asked))
        return job.result_so_far if job else None

    def _command(self, question: Question) -> str:
        with suppress(InputError):
            self.workbench.privacy.check()  # The command would name the private terms.
            call = call_of(question, self.document.table, self.query)
            return call.command(self.table, with_folders=True)
        return ""

    def _whole(
        self, template: str, path: str, question: Question, alert: str, **context: Any
    ) -> str:
        around = frame(self.workbench, path, self.query.pairs, alert)
        return rendered(
            template,
            **around | {"address": self.link(path), "page": self, "document": self.document},
            **context,
            table=self.table,
            naming=Naming(self.table),
            isolated=isolated_in(self.table),
            question=question,
            questions=OF_A_SHEET if self.table.scores else QUESTIONS.values(),
            editors=EDITORS,
            query=self.query,
            members=self.members,
        )
