"""Copies of unsaved tables in the user's own folder, which outlive a killed server."""

import io
import json
import os
import re
import secrets
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

import platformdirs

import trisect
from trisect import InputError, Origin, Situation
from trisect.base.files import write_whole
from trisect.render.result import json_pieces

_NAME = re.compile("[0-9a-f]{16}")


class Draft(NamedTuple):
    """``source_file`` and ``digest`` are those of the file that was edited, or empty."""

    name: str
    title: str
    source_file: str
    digest: str
    changed: datetime


class Drafts:
    """A file for each: a line of JSON about it, and then the table as ``show --json`` has it."""

    def __init__(self) -> None:
        chosen = os.environ.get("TRISECT_DRAFTS")
        self._folder = (
            Path(chosen) if chosen else platformdirs.user_state_path("trisect") / "drafts"
        )

    @staticmethod
    def new_name() -> str:
        """One for each table that is opened, so that two servers never share a file."""
        return secrets.token_hex(8)

    def keep(self, name: str, table: Situation, title: str, source_file: str, digest: str) -> None:
        """Write a draft, whole or not at all."""
        with suppress(OSError):  # Writing then says what is wrong.
            self._folder.mkdir(0o700, parents=True, exist_ok=True)
        about = json.dumps({"title": title, "home": source_file, "digest": digest})
        text = "".join([about, "\n", *json_pieces(trisect.show(table))])
        write_whole(self._path(name), [text.encode(errors="backslashreplace")])

    def discard(self, name: str) -> None:
        """Delete a draft, if there is one."""
        with suppress(OSError):
            self._path(name).unlink()

    def newest_first(self) -> list[Draft]:
        """All that can be read."""
        drafts = []
        for path in self._folder.glob("*.draft"):
            with suppress(OSError, ValueError, KeyError, TypeError), path.open("rb") as file:
                about, changed = json.loads(file.readline()), path.stat().st_mtime
                texts = (str(about[key]) for key in ("title", "home", "digest"))
                drafts.append(Draft._make([path.stem, *texts, datetime.fromtimestamp(changed)]))
        return sorted(drafts, key=lambda draft: draft.changed, reverse=True)

    def table(self, draft: Draft) -> Situation:
        """The table as it was last edited."""
        try:
            _, _, saved = self._path(draft.name).read_bytes().partition(b"\n")
        except OSError as error:
            raise InputError(f"The unsaved edits cannot be read: {error.strerror}.") from error
        return trisect.read(io.BytesIO(saved)).with_origin(Origin(draft.title))

    def _path(self, name: str) -> Path:
        if not _NAME.fullmatch(name):
            raise InputError("There are no such unsaved edits.")
        return self._folder / f"{name}.draft"
