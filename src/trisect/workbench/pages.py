"""A question about the open table, as a whole page or as one slow part of it."""

import math
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from markupsafe import Markup

from trisect import InputError, Situation, Solution
from trisect.base.exact import number_text
from trisect.base.option import checked
from trisect.questions.core.call import remake_command
from trisect.render.html import names_of
from trisect.workbench import changes, edits, fields, importing
from trisect.workbench.analyses import PACKAGE, TABS, VIEWS, View
from trisect.workbench.bench import Bench, as_asked, key_of
from trisect.workbench.desk import Document
from trisect.workbench.members import Members
from trisect.workbench.question import Question
from trisect.workbench.screens import frame, rendered

EDITORS = {"table": "Ratings and weights", "priorities": "Priorities"}
_SECONDS_OF_PATIENCE = 0.4


class Seen(NamedTuple):
    """What the tab showed before this request."""

    version: str
    question: Question


class Part(NamedTuple):
    """A view's HTML, and whether that is a refusal."""

    html: Markup
    is_refused: bool = False


@dataclass(frozen=True)
class Page:
    """A question about the open table. ``table`` has the agents and issues that it names."""

    bench: Bench
    document: Document
    question: Question
    table: Situation
    seen: Seen | None = None

    @classmethod
    def of(cls, bench: Bench, document: Document, question: Question, seen: Seen | None) -> "Page":
        """If the question cannot prepare the table, the refusal comes later, as the answer."""
        table = document.table
        with suppress(InputError):
            table = as_asked(document, question)
        if seen:
            seen = seen._replace(question=seen.question.spelt_as_in(table))
        return cls(bench, document, question.spelt_as_in(table), table, seen)

    def link(self, path: str, **changed: Any) -> str:
        """The address of another view, or of another question."""
        query = self.question.having(**changed).query
        return f"{path}?{query}" if query else path

    def view(self, view: View, alert: str = "", *, must_answer: bool = False) -> tuple[str, bool]:
        """The whole page of a view, and whether its question was refused."""
        part = self.part(view, math.inf if must_answer else _SECONDS_OF_PATIENCE)
        html = self._whole(
            "question.html", view.path, view, alert, part=part.html, command=self._command(view)
        )
        return html, part.is_refused

    def editor(self, name: str, alert: str = "") -> str:
        """The grid of ratings or of priorities, under the answer in brief."""
        view = VIEWS["deal"] if name == "priorities" else PACKAGE
        brief = self.part(view, _SECONDS_OF_PATIENCE, "brief")
        page = replace(self, table=self.document.table)
        return page._whole("editor.html", f"/{name}", view, alert, part=brief.html, edits=edits)

    def part(self, view: View, patience: float = _SECONDS_OF_PATIENCE, form: str = "") -> Part:
        """The answer of a view, or its progress if it is not there within the patience."""
        job = self.bench.job(self.document, view, self.question)
        about = {"page": self, "view": view, "job": job, "form": form}
        if not job.wait(patience):
            return Part(Markup(rendered("waiting.html", **about)))
        try:
            result = job.result()
        except InputError as error:
            return Part(Markup(rendered("refused.html", **about, error=error)), is_refused=True)
        if result is None:
            return Part(Markup(rendered("stopped.html", **about)))
        template = f"answers/{form or view.name}.html"
        return Part(Markup(rendered(template, **about, **names_of(result.table), result=result)))

    def what_changed(self, view: View) -> list[str]:
        """Sentences on what the last change did, if the answers before and after are at hand."""
        document, seen = self.document, self.seen
        if seen is None:
            return []
        why = document.cause
        if seen.version == document.version:
            why = changes.cause(view.own(seen.question), view.own(self.question), self.table)
        before = self._answer(view, *seen)
        after = self._answer(view, document.version, self.question)
        if not why or before is None or after is None or changes.is_renaming(before, after):
            return []
        return changes.EFFECTS[view.name](why, before, after)

    def way_back(self, view: View) -> str:
        """The address of the previous question, or nothing if the question has not changed."""
        if self.seen is None or view.own(self.seen.question) == view.own(self.question):
            return ""
        return replace(self, question=self.seen.question).link(view.path)

    def number(self, name: str) -> float:
        """Where a slider stands. A value that is refused leaves it at its default."""
        option = fields.OPTIONS[name]
        with suppress(InputError, OverflowError):
            return float(option.read(self.question.one(name)))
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

    def corner(self, agents: int, issues: int) -> list[list[Any]]:
        """The first ratings, each as its number, its word and its side."""
        ratings = self.document.table.ratings.of_agents(slice(agents)).on_issues(np.arange(issues))
        return [[cell or ("", "", "empty") for cell in row] for row in ratings.rows(_cell)]

    def _answer(self, view: View, version: str, question: Question) -> Any:
        job = self.bench.jobs.find(key_of(version, view, question))
        return job.result_so_far if job else None

    def _command(self, view: View) -> str:
        with suppress(InputError):
            given = checked(view.own(self.question).keywords(view.kind), view.kind)
            return remake_command(view.command, self.document.table, self.table, given)
        return ""

    def _whole(self, template: str, path: str, view: View, alert: str, **context: Any) -> str:
        around = frame(path, self.question.pairs, self.document, alert)
        return rendered(
            template,
            **around | {"address": self.link(path), "page": self},
            **names_of(self.table),
            **context,
            view=view,
            tabs=TABS,
            editors=EDITORS,
            question=self.question,
            members=Members(self.document.table, self.table, self.question),
        )


def _cell(rating: Fraction) -> tuple[str, str, str]:
    side = "is-for" if rating > 0 else "is-against" if rating < 0 else "is-neutral"
    value = number_text(rating)
    side += " is-partly" * (0 < abs(rating) < 1)
    return value, importing.MEANINGS.get(value, value), side
