"""All that a running workbench holds."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from functools import partial

import trisect
from trisect.base.progress import Progress
from trisect.questions import Question
from trisect.questions.core.call import Call
from trisect.readers.options import PrepareOptions
from trisect.workbench.answers import DEAL, answer, cache_key, call_of
from trisect.workbench.chambers import check_quotas
from trisect.workbench.document import Document
from trisect.workbench.documents import Documents
from trisect.workbench.jobs import Job, Jobs
from trisect.workbench.privacy import Privacy
from trisect.workbench.query import Query
from trisect.workbench.uploads import Uploads

AFTER_THE_GROUPS = {"where", "by", "chamber"}
_UP_TO_THE_GROUPS = PrepareOptions.__annotations__.keys() - AFTER_THE_GROUPS


@dataclass(frozen=True)
class Workbench:
    """The open table, the analyses of it, and the files on their way in."""

    documents: Documents = field(default_factory=Documents)
    jobs: Jobs = field(default_factory=Jobs)
    uploads: Uploads = field(default_factory=Uploads)
    privacy: Privacy = field(default_factory=Privacy)

    def job(self, document: Document, question: Question, query: Query) -> Job:
        """The analysis behind a view, which starts now unless it has before."""
        if question is not DEAL:
            self.privacy.check()
        asked = self.privacy.asked(document, query)
        call = call_of(question, document.table, asked)
        work = partial(self._answer, call, document, asked)
        return self.jobs.started(cache_key(document.version, question, asked), work)

    def group_search(self, document: Document, query: Query) -> Job:
        """The search for opinion groups that the side bar and all views share. It gives a table."""
        asked = query.only(_UP_TO_THE_GROUPS)
        keywords = asked.keywords(PrepareOptions)
        return self.jobs.started(
            (document.version, asked), lambda _: trisect.read(document.table, **keywords)
        )

    def key(self, document: Document, question: Question, query: Query, fold: str = "") -> Hashable:
        """The cache key of a view's job, or of one of its folds."""
        return cache_key(document.version, question, self.privacy.asked(document, query), fold)

    def close(self) -> None:
        """Stop the analyses, let go of the draft, and delete the uploads."""
        self.jobs.close()
        self.documents.close()
        self.uploads.close()

    def _answer(self, call: Call, document: Document, query: Query, progress: Progress) -> object:
        check_quotas(document.table, query)
        if "find_groups" in query:
            # The library caches the groups, so the call does not search for them again.
            search = self.group_search(document, query)
            while not search.wait(0.05):
                progress("Finding the groups", 0, 1)
        return answer(call, progress)
