"""One state of the open table, and the steps through its history."""

import secrets
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from trisect import InputError, Situation
from trisect.workbench import chambers
from trisect.workbench.drafts import About, Drafts
from trisect.workbench.edits import edited
from trisect.workbench.query import Query
from trisect.workbench.source_file import SourceFile

_MOST_STEPS = 200


class Step(NamedTuple):
    """A table, and the edit that made it. ``digest`` is of the file that it stems from.

    A removal keeps the ``question`` that was asked before it, for Undo. A step that
    ``is_restored`` holds the edits of an earlier run, which have no steps of their own.
    """

    table: Situation
    description: str = ""
    digest: str = ""
    question: Query | None = None
    is_restored: bool = False


@dataclass(frozen=True)
class Document:
    """An immutable snapshot of the open table, with its undo history.

    ``version`` is new after every change. ``kept`` is the table that needs no draft, since a file
    or an example holds it. ``file_key`` is that of the file that it came from, even if this run has
    no ``source_file``. ``cause`` describes the last change. ``at_risk`` is what Save would drop,
    while the user is asked about that.
    """

    title: str
    steps: tuple[Step, ...]
    kept: Situation | None
    source_file: SourceFile | None = None
    file_key: str = ""
    was_graded: bool = False
    undone: tuple[Step, ...] = ()
    draft: str = field(default_factory=Drafts.new_name)
    version: str = field(default_factory=secrets.token_hex)
    cause: str = ""
    warning: str = ""
    at_risk: tuple[str, ...] = ()

    @property
    def table(self) -> Situation:
        """The table after the last step."""
        return self.steps[-1].table

    @property
    def noun(self) -> str:
        """The word for it on a page: sheet or table."""
        return "sheet" if self.table.scores else "table"

    @property
    def is_unsaved(self) -> bool:
        """Whether it has edits that no file holds."""
        return self.table is not self.kept

    @property
    def is_graded(self) -> bool:
        """Whether its cells have half steps, which they keep when the last one is edited away."""
        return self.was_graded or self.table.ratings.scale != 1

    @property
    def is_changed_outside(self) -> bool:
        """Whether its file is no longer the one that this table stems from."""
        return bool(self.source_file and self.source_file.seems_changed(self.steps[-1].digest))

    @property
    def about(self) -> About:
        """The metadata for its draft."""
        return About(self.title, self.file_key, self.steps[-1].digest, self.is_graded)

    def with_step(self, step: Step) -> "Document":
        """The document with one more step, and nothing left to redo."""
        steps = (*self.steps, step)[-_MOST_STEPS:]
        return replace(
            self, steps=steps, undone=(), cause=step.description, was_graded=self.is_graded
        )

    def with_edit(self, edit: Mapping[str, str], question: Query) -> "Document":
        """The document after an edit, which was made while this question was asked."""
        table, description = edited(self.table, edit, chambers.in_force(self.table, question))
        asked = question if edit["action"] == "remove" else None
        return self.with_step(Step(table, description, self.steps[-1].digest, asked))

    def after_undo(self) -> "Document":
        """One step back."""
        *steps, last = self.steps
        if not steps:
            raise InputError("There is nothing to undo.")
        return replace(self, steps=tuple(steps), undone=(*self.undone, last), cause="Undoing that")

    def after_redo(self) -> "Document":
        """One step forward again."""
        if not self.undone:
            raise InputError("There is nothing to redo.")
        *undone, step = self.undone
        steps = (*self.steps, step)
        return replace(self, steps=steps, undone=tuple(undone), cause=step.description)

    def after_saving(self, digest: str) -> "Document":
        """The document once saved. Steps that stemmed from the replaced file get the new digest."""

        old = self.steps[-1].digest

        def moved(steps: tuple[Step, ...]) -> tuple[Step, ...]:
            return tuple(
                each._replace(digest=digest) if each.digest == old else each for each in steps
            )

        steps, undone = moved(self.steps), moved(self.undone)
        return replace(self, steps=steps, undone=undone, kept=self.table, cause="")
