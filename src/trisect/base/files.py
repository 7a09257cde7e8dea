"""Writing a file whole or not at all."""

import os
import secrets
import shutil
import stat
from collections.abc import Collection, Iterable
from pathlib import Path
from typing import TypeAlias

from trisect.base.errors import InputError, check_kind, printable
from trisect.base.phrases import listed

PathName: TypeAlias = str | os.PathLike[str]

EXPORT_EXTENSIONS = (".csv", ".xlsx", ".md", ".json", ".tex")
CHART_EXTENSIONS = (".svg", ".png", ".pdf")
# Windows's codes for a denied access, a sharing violation and a lock violation.
_IN_USE = (5, 32, 33)


def check_target(path: PathName, extensions: Collection[str]) -> str:
    """The path's extension, if it is one of these and the file may be written."""
    check_kind(path, (str, os.PathLike), "a file's name or path")
    name, extension = printable(os.fspath(path)), Path(path).suffix.lower()
    if extension not in extensions:
        raise InputError(
            f"{name}: the file's name must end in {listed(list(extensions), last='or')}."
        )
    if not os.path.isdir(Path(path).parent):  # noqa: PTH112
        raise InputError(f"{name} cannot be written: there is no such folder.")
    if _is_read_only(path):
        raise InputError(f"{name} cannot be written: it is read-only.")
    return extension


def _is_read_only(path: PathName) -> bool:
    """A rename would replace such a file. The mode counts too, since root has access to all."""
    try:
        mode = Path(path).stat().st_mode
    except (OSError, ValueError):
        return False
    return not (mode & (stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH) and os.access(path, os.W_OK))


def refuse_overwriting(path: PathName, inputs: Iterable[PathName]) -> None:
    """Stop if ``path`` is one of the inputs, under whatever name or link."""
    for source in inputs:
        try:
            same = Path(path).samefile(source)
        except (OSError, ValueError):
            continue
        if same:
            raise InputError(f"{printable(os.fspath(path))} is an input. Choose another name.")


def encoded(pieces: Iterable[str], encoding: str = "utf-8") -> Iterable[bytes]:
    """Text as bytes. A name may hold a lone surrogate, which is spelt out."""
    return (piece.encode(encoding, errors="backslashreplace") for piece in pieces)


def write_whole(path: PathName, content: Iterable[bytes]) -> None:
    """Write beside the target and rename, so that a failure leaves what was there."""
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".trisect-{secrets.token_hex(8)}.part")
    try:
        if target.exists() and not target.is_file():
            raise OSError(0, "it is not a regular file")
        try:
            with draft.open("xb") as file:
                file.writelines(content)
            if target.exists():
                shutil.copymode(target, draft)
            _rename(draft, target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        name = printable(os.fspath(path))
        raise InputError(f"{name} cannot be written: {error.strerror}.") from error


def _rename(draft: Path, target: Path) -> None:
    """Windows replaces no file that is open elsewhere, and may say only "Access is denied"."""
    try:
        draft.replace(target)
    except PermissionError as error:
        if getattr(error, "winerror", None) not in _IN_USE:
            raise
        reason = "it seems to be open in another program, such as Excel. Close it, and try again"
        raise PermissionError(error.errno, reason) from error
