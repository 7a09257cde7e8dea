"""All that a running workbench holds."""

from dataclasses import dataclass, field
from functools import partial

from trisect.questions import Question
from trisect.workbench.answers import answer, cache_key, call_of
from trisect.workbench.document import Document
from trisect.workbench.documents import Documents
from trisect.workbench.jobs import Job, Jobs
from trisect.workbench.query import Query
from trisect.workbench.uploads import Uploads


@dataclass(frozen=True)
class Workbench:
    """The open table, the analyses of it, and the files on their way in."""

    documents: Documents = field(default_factory=Documents)
    jobs: Jobs = field(default_factory=Jobs)
    uploads: Uploads = field(default_factory=Uploads)

    def job(self, document: Document, question: Question, query: Query) -> Job:
        """The analysis behind a view, which starts now unless it has before."""
        work = partial(answer, call_of(question, document.table, query))
        return self.jobs.started(cache_key(document.version, question, query), work)

    def close(self) -> None:
        """Stop the analyses, let go of the draft, and delete the uploads."""
        self.jobs.close()
        self.documents.close()
        self.uploads.close()
