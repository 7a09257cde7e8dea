"""The table that is open, with its history. All tabs share it."""

import os
import secrets
import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple

import trisect
from trisect import InputError, Situation
from trisect.base.errors import printable
from trisect.workbench.drafts import Draft, Drafts
from trisect.workbench.edits import edited
from trisect.workbench.source_file import SourceFile

_MOST_STEPS = 200


class StaleError(InputError):
    """A tab asks to change a table that it has not seen."""


class Step(NamedTuple):
    """A table, and the edit that made it.

    ``older_digest`` is set where it stems from a draft of a file that has changed since.
    """

    table: Situation
    description: str = ""
    older_digest: str = ""


@dataclass(frozen=True)
class Document:
    """One state of the open table. ``version`` is new after every change, and never repeats.

    ``kept`` is the table that needs no draft, since a file or an example holds it.
    """

    title: str
    steps: tuple[Step, ...]
    kept: Situation | None
    source_file: SourceFile | None = None
    undone: tuple[Step, ...] = ()
    draft: str = field(default_factory=Drafts.new_name)
    version: str = field(default_factory=secrets.token_hex)
    cause: str = ""
    warning: str = ""

    @property
    def table(self) -> Situation:
        """As it stands."""
        return self.steps[-1].table

    @property
    def is_unsaved(self) -> bool:
        """Whether it has edits that no file holds."""
        return self.table is not self.kept


class Documents:
    """Readers take ``document``, which never changes under them."""

    def __init__(self) -> None:
        self.document: Document | None = None
        self.drafts = Drafts()
        self._lock = threading.Lock()

    def open_given(self, source: Any, options: Mapping[str, Any]) -> None:
        """Open the table of the command line, with any unsaved edits that were made to its file."""
        is_path = isinstance(source, str | os.PathLike) and os.path.isfile(source)  # noqa: PTH113
        source_file = SourceFile.at(Path(source), options) if is_path else None
        table = trisect.show(source, **options).table
        if source_file is None:
            title = Path(table.origin.source or "Table").name.removeprefix("example:")
            self.document = Document(title, (Step(table),), table)
            return
        title = printable(Path(source).name)
        self.document = Document(title, (Step(table),), table, source_file.holding(table))
        for draft in self.drafts.newest_first():
            if draft.source_file == source_file.key:
                with suppress(InputError):  # A damaged draft must not lock its file away.
                    self.document = self._restored(self.document, source_file, draft)
                return

    def open(self, table: Situation, title: str, version: str, *, is_kept: bool) -> None:
        """Put another table in its place. The draft of the last one stays."""
        with self._changing(version):
            document = Document(title, (Step(table),), table if is_kept else None)
            self.document = self._drafted(document)

    def resume(self, name: str, version: str) -> None:
        """Open a draft. Its file, if it has one, was not named this time and so is not touched."""
        for draft in self.drafts.newest_first():
            if draft.name == name:
                with self._changing(version):
                    steps = (Step(self.drafts.table(draft)),)
                    self.document = Document(draft.title, steps, None, draft=name)
                return
        raise InputError("Those unsaved edits are gone.")

    def change(self, version: str, how: Callable[[Document], Document]) -> Document:
        """Apply a change that a tab asks for, if that tab has seen the table as it stands."""
        with self._changing(version):
            if self.document is None:
                raise InputError("No table is open.")
            self.document = self._drafted(replace(how(self.document), version=secrets.token_hex()))
            return self.document

    @contextmanager
    def _changing(self, version: str) -> Iterator[None]:
        with self._lock:
            if self.document and self.document.version != version:
                raise StaleError(
                    "The table was changed in another tab, so this was not done. The page now "
                    "shows the table as it stands."
                )
            yield

    def _drafted(self, document: Document) -> Document:
        if not document.is_unsaved:
            self.drafts.discard(document.draft)
            return replace(document, warning="")
        source_file = document.source_file
        where = (
            (source_file.key, document.steps[-1].older_digest or source_file.digest)
            if source_file
            else ("", "")
        )
        try:
            self.drafts.keep(document.draft, document.table, document.title, *where)
        except InputError as error:
            return replace(document, warning=f"Your edits have no safety copy. {error}")
        return replace(document, warning="")

    def _restored(self, document: Document, source_file: SourceFile, draft: Draft) -> Document:
        step = Step(self.drafts.table(draft), "Restoring the unsaved edits")
        warning = f"Unsaved edits of {draft.changed:%d %B, %H:%M} are restored. Undo drops them."
        if draft.digest != source_file.digest:
            step = step._replace(older_digest=draft.digest)
            warning += " The file has changed since, so they cannot be saved to it."
        return replace(document, steps=(*document.steps, step), draft=draft.name, warning=warning)


def with_edit(document: Document, edit: Mapping[str, str]) -> Document:
    """One step further."""
    table, description = edited(document.table, edit)
    step = Step(table, description, document.steps[-1].older_digest)
    steps = (*document.steps, step)[-_MOST_STEPS:]
    return replace(document, steps=steps, undone=(), cause=step.description)


def undone(document: Document) -> Document:
    """One step back."""
    *steps, last = document.steps
    if not steps:
        raise InputError("There is nothing to undo.")
    undone = (*document.undone, last)
    return replace(document, steps=tuple(steps), undone=undone, cause="Undoing that")


def redone(document: Document) -> Document:
    """One step forward again."""
    if not document.undone:
        raise InputError("There is nothing to redo.")
    *undone, step = document.undone
    steps = (*document.steps, step)
    return replace(document, steps=steps, undone=tuple(undone), cause=step.description)


def saved(document: Document) -> Document:
    """With the table written to its file."""
    if document.source_file is None:
        raise InputError("Save goes only to a file named on the command line. Download the table.")
    source_file = document.source_file.saved(document.table, document.steps[-1].older_digest)
    return replace(document, source_file=source_file, kept=document.table, cause="")
