"""All that a running workbench holds."""

from dataclasses import dataclass, field
from functools import partial

import trisect
from trisect import Situation
from trisect.base.progress import Progress
from trisect.readers.options import PrepareOptions
from trisect.workbench.analyses import View
from trisect.workbench.desk import Desk, Document
from trisect.workbench.jobs import Job, Jobs
from trisect.workbench.question import Question
from trisect.workbench.uploads import Uploads


@dataclass(frozen=True)
class Bench:
    """The open table, the analyses of it, and the files on their way in."""

    desk: Desk = field(default_factory=Desk)
    jobs: Jobs = field(default_factory=Jobs)
    uploads: Uploads = field(default_factory=Uploads)

    def job(self, document: Document, view: View, question: Question) -> Job:
        """The analysis behind a view, which starts now unless it has before."""
        work = partial(_analysed, document.table, view, view.own(question))
        return self.jobs.started(key_of(document.version, view, question), work)

    def close(self) -> None:
        """Stop the analyses, and delete the uploads."""
        self.jobs.close()
        self.uploads.close()


def key_of(version: str, view: View, question: Question) -> tuple[str, str, Question]:
    """Equal where the answers are."""
    return version, view.name, view.own(question)


def as_asked(document: Document, question: Question) -> Situation:
    """The table whose agents and issues the question names, which after a merge are groups."""
    keywords = question.keywords(PrepareOptions)
    if "by" not in keywords:
        keywords.pop("where", None)  # It then chooses members, and keeps the other agents.
    return trisect.read(document.table, **keywords)


def _analysed(table: Situation, view: View, question: Question, progress: Progress) -> object:
    return view.analysis(table, **question.keywords(view.kind), progress=progress)
