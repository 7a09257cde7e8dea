"""Copies of unsaved tables in the user's own folder, which outlive a killed server."""

import io
import json
import os
import re
import secrets
from contextlib import suppress
from datetime import datetime, timedelta
from pathlib import Path
from typing import NamedTuple

import platformdirs
from filelock import BaseFileLock, FileLock, Timeout

import trisect
from trisect import InputError, Origin, Situation
from trisect.base.files import encoded, write_whole
from trisect.base.phrases import counted, listed, shortened
from trisect.render.result import json_pieces
from trisect.workbench import chambers

DAYS_IN_THE_BIN = 30
_NAME = re.compile("[0-9a-f]{16}")
_LIVE, _DISCARDED, _LOCK = ".draft", ".discarded", ".lock"


class About(NamedTuple):
    """A draft's first line. ``home`` and ``digest`` are of the file that was edited, or empty."""

    title: str
    home: str = ""
    digest: str = ""
    is_graded: bool = False
    summary: str = ""
    chambers: tuple[str, ...] = ()


class Draft(NamedTuple):
    """A draft's file, its metadata, and when it was last written."""

    path: Path
    about: About
    changed: datetime

    @property
    def name(self) -> str:
        """The random id by which a page refers to it."""
        return self.path.stem

    def table(self) -> Situation:
        """Read the table that it holds."""
        try:
            _, _, saved = self.path.read_bytes().partition(b"\n")
        except OSError as error:
            raise InputError(f"The unsaved edits cannot be read: {error.strerror}.") from error
        table = trisect.read(io.BytesIO(saved))
        origin = Origin(self.about.title, weighs_seats=table.origin.weighs_seats)
        return chambers.having(table.with_origin(origin), tuple(self.about.chambers))


class Drafts:
    """The folder of drafts. Each is a line of metadata, then the table as in ``show --json``.

    A server holds a lock on the draft that it writes, so no other takes or discards it. The
    system frees the lock of a server that is killed.
    """

    def __init__(self) -> None:
        chosen = os.environ.get("TRISECT_DRAFTS")
        self._folder = (
            Path(chosen) if chosen else platformdirs.user_state_path("trisect") / "drafts"
        )
        self._locks: dict[str, BaseFileLock] = {}
        for draft in self.discarded():
            if datetime.now() - draft.changed > timedelta(DAYS_IN_THE_BIN):
                _delete(draft.path)

    @staticmethod
    def new_name() -> str:
        """A random id for the draft of a newly opened table."""
        return secrets.token_hex(8)

    def live(self) -> list[Draft]:
        """The readable drafts that are not in the bin, the newest first."""
        return self._listed(_LIVE)

    def discarded(self) -> list[Draft]:
        """The drafts in the bin, the last discarded first."""
        return self._listed(_DISCARDED)

    def keep(self, name: str, table: Situation, about: About) -> None:
        """Lock a draft, and write it atomically."""
        self._make_folder()
        self._try_to_hold(name)
        _write(self._path(name, _LIVE), table, about)

    def set_aside(self, table: Situation, about: About) -> None:
        """Write a table that is about to be replaced straight into the bin."""
        self._make_folder()
        _write(self._path(self.new_name(), _DISCARDED), table, about)

    def take(self, name: str) -> Draft:
        """Lock a draft, to go on editing it."""
        draft = next((each for each in self.live() if each.name == name), None)
        if draft is None:
            raise InputError("Those unsaved edits are gone.")
        if not self._try_to_hold(name):
            raise InputError("Another workbench has those edits open. Stop that one first.")
        return draft

    def is_open_elsewhere(self, name: str) -> bool:
        """Whether another server holds a draft's lock."""
        if name in self._locks:
            return False
        is_free = self._try_to_hold(name)
        self.release(name)
        return not is_free

    def release(self, name: str) -> None:
        """Unlock a draft."""
        if lock := self._locks.pop(name, None):
            _delete(Path(lock.lock_file))  # First, or it might by then be another server's.
            lock.release()

    def delete(self, name: str) -> None:
        """Delete a draft for good, once its edits are saved or undone."""
        _delete(self._path(name, _LIVE))
        self.release(name)

    def discard(self, name: str) -> None:
        """Put a draft into the bin."""
        try:
            _move(self.take(name).path, self._path(name, _DISCARDED))
        finally:
            self.release(name)

    def bring_back(self, name: str) -> None:
        """Take a draft out of the bin."""
        _move(self._path(name, _DISCARDED), self._path(name, _LIVE))

    def _listed(self, suffix: str) -> list[Draft]:
        drafts = []
        for path in self._folder.glob(f"*{suffix}"):
            with suppress(OSError, ValueError, TypeError, AttributeError), path.open("rb") as file:
                found = json.loads(file.readline())
                about = About(**{key: found[key] for key in found.keys() & About._fields})
                if _NAME.fullmatch(path.stem):
                    drafts.append(Draft(path, about, datetime.fromtimestamp(path.stat().st_mtime)))
        return sorted(drafts, key=lambda draft: draft.changed, reverse=True)

    def _make_folder(self) -> None:
        with suppress(OSError):  # Writing then says what is wrong.
            self._folder.mkdir(0o700, parents=True, exist_ok=True)

    def _try_to_hold(self, name: str) -> bool:
        if name not in self._locks:
            lock = FileLock(self._path(name, _LOCK), thread_local=False)
            try:
                lock.acquire(timeout=0)
            except Timeout:
                return False
            except (OSError, NotImplementedError):
                return True  # A folder that has no locks must not keep the user from a draft.
            self._locks[name] = lock
        return True

    def _path(self, name: str, suffix: str) -> Path:
        if not _NAME.fullmatch(name):
            raise InputError("There are no such unsaved edits.")
        return self._folder / f"{name}{suffix}"


def _write(path: Path, table: Situation, about: About) -> None:
    about = about._replace(summary=_summary(table), chambers=chambers.entries_of(table))
    first_line = json.dumps(about._asdict())
    write_whole(path, encoded([first_line, "\n", *json_pieces(trisect.show(table))]))


def _summary(table: Situation) -> str:
    """The first agents and the number of issues, which tell two drafts of one title apart."""
    names = listed([shortened(name, 30) for name in table.agents], 3)
    return f"{names}, on {counted(len(table.issues), 'issue')}"


def _move(source: Path, target: Path) -> None:
    try:
        source.replace(target)
        target.touch()  # Its days in the bin count from now.
    except OSError as error:
        raise InputError(f"Those unsaved edits cannot be moved: {error.strerror}.") from error


def _delete(path: Path) -> None:
    with suppress(OSError):
        path.unlink()
