"""Opening, changing and saving the one table that all tabs share. Every change has a draft."""

import os
import secrets
import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import replace
from itertools import count
from pathlib import Path
from typing import Any

import trisect
from trisect import InputError, Situation
from trisect.workbench.document import Document, Step
from trisect.workbench.drafts import Draft, Drafts
from trisect.workbench.source_file import SourceFile


class StaleError(InputError):
    """A tab asks for something of a table that it has not seen."""

    def __init__(self) -> None:
        super().__init__(
            "The table was changed in another tab, so this was not done. The page now shows the "
            "table as it stands."
        )


class Documents:
    """Holds the open ``document``. A change replaces it whole, so readers need no lock.

    ``named`` is the file or folder of the command line, whichever table is open.
    """

    def __init__(self) -> None:
        self.document: Document | None = None
        self.named: SourceFile | None = None
        self.drafts = Drafts()
        self._lock = threading.Lock()

    def open_given(self, source: Any, options: Mapping[str, Any]) -> None:
        """Open the table of the command line."""
        if isinstance(source, str | os.PathLike) and _can_be_read_again(source):
            self.named = SourceFile(Path(source), options)
            self.open_named("")
        else:
            table = trisect.show(source, **options).table
            title = Path(table.origin.source or "Table").name.removeprefix("example:")
            self.document = Document(title, (Step(table),), kept=table)

    def open_named(self, version: str) -> None:
        """Open the named file, with the newest unsaved edits that no other server has open."""
        with self._changing(version):
            document = self._read_named()
            drafts = [each for each in self.drafts.live() if each.about.home == document.file_key]
            for draft in drafts:
                with suppress(InputError):  # A damaged draft must not lock its file away.
                    document = self._restored(draft.name, document)
                    break
            if any(draft.name != document.draft for draft in drafts):
                others = "Other unsaved edits of it are listed under “Open…”."
                document = replace(document, warning=f"{document.warning} {others}".strip())
            self._replace(document)

    def open(self, table: Situation, title: str, version: str, *, is_kept: bool) -> None:
        """Replace the open table, whose draft stays. One that ``is_kept`` needs no draft yet."""
        with self._changing(version):
            document = Document(title, (Step(table),), kept=table if is_kept else None)
            self._replace(self._drafted(document))

    def resume(self, name: str, version: str) -> None:
        """Open a draft. It can be saved only to the file that was named for this run."""
        with self._changing(version):
            homes = [each.about.home for each in self.drafts.live() if each.name == name]
            on_file = None
            if self.named and homes == [self.named.key]:
                with suppress(InputError):  # The draft may be all that is left of the file.
                    on_file = self._read_named()
            self._replace(self._restored(name, on_file))

    def discard(self, name: str) -> None:
        """Put a draft into the bin, unless it is that of the open table."""
        with self._lock:
            if self.document and self.document.draft == name:
                raise InputError("Those edits are open. Open another table first.")
            self.drafts.discard(name)

    def other_drafts(self) -> list[tuple[Draft, bool]]:
        """The drafts of other tables, each with whether another server has it open."""
        with self._lock:
            own = self.document and self.document.draft
            drafts = (each for each in self.drafts.live() if each.name != own)
            return [(each, self.drafts.is_open_elsewhere(each.name)) for each in drafts]

    def unused_title(self, title: str) -> str:
        """``New table 2``, if a draft is called ``New table``."""
        taken = {each.about.title for each in (*self.drafts.live(), *self.drafts.discarded())}
        numbered = (f"{title} {number}" if number > 1 else title for number in count(1))
        return next(each for each in numbered if each not in taken)

    def change(self, version: str, how: Callable[[Document], Document]) -> Document:
        """Apply a change that a tab asks for, if that tab has seen the table as it stands."""
        with self._changing(version):
            if self.document is None:
                raise InputError("No table is open.")
            changed = how(replace(self.document, at_risk=()))
            self.document = self._drafted(replace(changed, version=secrets.token_hex()))
            return self.document

    def undone(self, document: Document) -> Document:
        """Undo a step. Restored edits go into the bin too, as only Redo would bring them back."""
        if document.steps[-1].is_restored:
            self._set_aside(document)
        return document.after_undo()

    def saved(self, document: Document, *, anyway: bool, over_theirs: bool) -> Document:
        """Write the table to its file, or else set ``at_risk`` to what that would drop.

        A file that was changed outside is replaced only ``over_theirs``, and goes into the bin.
        """
        file, theirs = _file_of(document), None
        file.check_room_for(document.table)
        if file.digest() != document.steps[-1].digest:
            if not over_theirs:
                raise InputError(
                    f"{file.title} was changed or moved outside the workbench, so it is left as "
                    "it is. Choose which to keep, or Download the table."
                )
            if file.path.exists():
                file, theirs, _ = file.read()
                file.check_room_for(document.table)
        elif not document.is_unsaved:
            return document
        if not anyway and (at_risk := file.casualties()):
            return replace(document, at_risk=tuple(at_risk), cause="")
        if theirs:
            about = document.about._replace(title=f"{file.title}, as it was changed outside")
            self.drafts.set_aside(theirs, about)
        file.write(document.table)
        return replace(document.after_saving(file.digest()), source_file=file)

    def with_theirs(self, document: Document) -> Document:
        """Load the file again. The edits that it replaces stay in Undo and in the bin."""
        file, table, digest = _file_of(document).read()
        self._set_aside(document)
        step = Step(table, "Loading the changed file", digest)
        return replace(document.with_step(step), source_file=file, kept=table)

    def close(self) -> None:
        """Leave the open table's draft to the next server."""
        if self.document:
            self.drafts.release(self.document.draft)

    @contextmanager
    def _changing(self, version: str) -> Iterator[None]:
        with self._lock:
            if self.document and self.document.version != version:
                raise StaleError
            yield

    def _replace(self, document: Document) -> None:
        if self.document and self.document.draft != document.draft:
            self.close()
        self.document = document

    def _read_named(self) -> Document:
        if self.named is None:
            raise InputError("No file was named on the command line.")
        file, table, digest = self.named.read()
        steps = (Step(table, digest=digest),)
        return Document(file.title, steps, kept=table, source_file=file, file_key=file.key)

    def _restored(self, name: str, on_file: Document | None) -> Document:
        """The document for a draft: one step after its file's table, or with no file alone."""
        draft = self.drafts.take(name)
        about = draft.about
        try:
            table = draft.table()
        except InputError:
            self.drafts.release(name)
            raise
        if on_file is None:
            steps = (Step(table, digest=about.digest),)
            return Document(
                about.title,
                steps,
                kept=None,
                file_key=about.home,
                was_graded=about.is_graded,
                draft=name,
            )
        step = Step(table, "Restoring the unsaved edits", about.digest, is_restored=True)
        return replace(
            on_file.with_step(step),
            was_graded=about.is_graded,
            draft=name,
            warning=f"Unsaved edits of {draft.changed:%d %B, %H:%M} are restored. Undo drops them.",
        )

    def _drafted(self, document: Document) -> Document:
        if not document.is_unsaved:
            self.drafts.delete(document.draft)
            return replace(document, warning="")
        try:
            self.drafts.keep(document.draft, document.table, document.about)
        except InputError as error:
            return replace(document, warning=f"Your edits have no safety copy. {error}")
        return replace(document, warning="")

    def _set_aside(self, document: Document) -> None:
        if document.is_unsaved:
            with suppress(InputError):  # The page has already said that there is no safety copy.
                self.drafts.set_aside(document.table, document.about)


def _can_be_read_again(source: str | os.PathLike[str]) -> bool:
    """False for a pipe. ``os.path`` answers where ``Path`` raises, as for too long a name."""
    return os.path.isfile(source) or os.path.isdir(source)  # noqa: PTH112, PTH113


def _file_of(document: Document) -> SourceFile:
    if document.source_file is None:
        raise InputError("Save goes only to a file named on the command line. Download the table.")
    return document.source_file
