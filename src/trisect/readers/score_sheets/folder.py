"""Finding the score sheets, or the files of GENIUS, in a folder."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from trisect.base.errors import InputError, quote
from trisect.base.names import folded
from trisect.base.phrases import listed
from trisect.readers.containers.files import read_side_file
from trisect.readers.options import Reading
from trisect.readers.score_sheets.contents import SheetContents, check_size, of_file
from trisect.readers.score_sheets.forms import Form, joined
from trisect.readers.score_sheets.genius import contents_of_domain, is_genius
from trisect.readers.score_sheets.recognise import header_at

_TABLES = {".csv", ".tsv", ".xlsx", ".xlsm", ".xlsb", ".xls", ".ods"}
# Hidden files, and Excel's lock files.
_IGNORED = (".", "~$")
# A folder of other data is given up on before much of it is read.
_MOST_OTHER_TABLES = 10
_LARGEST_FORM = 20_000_000


def contents_in(folder: Path, reading: Reading) -> SheetContents | None:
    """The one sheet that a folder's files make, or None if it holds no such files."""
    paths = sorted(folder.glob("*"), key=lambda path: (folded(path.stem), path.name))
    paths = [path for path in paths if not path.name.startswith(_IGNORED) and path.is_file()]
    xml = [path for path in paths if path.suffix.lower() == ".xml"]
    if any(map(_is_of_genius, xml)):
        return contents_of_domain(xml, reading)
    try:
        forms = _forms_among([path for path in paths if path.suffix.lower() in _TABLES], reading)
    except InputError as error:
        # A row and a column mean nothing without their file.
        raise InputError(error.reason) from None
    return joined(forms, reading) if forms else None


def _is_of_genius(path: Path) -> bool:
    with suppress(OSError), path.open("rb") as stream:
        return is_genius(stream)
    return False


def _forms_among(paths: Sequence[Path], folder: Reading) -> list[Form]:
    forms: list[Form] = []
    others: list[str] = []
    failures: list[InputError] = []
    for path in paths:
        if not forms and len(others) + len(failures) > _MOST_OTHER_TABLES:
            break
        reading = replace(of_file(path, folder), notes=[], doubts=[])
        try:
            grid = read_side_file(reading) if path.stat().st_size <= _LARGEST_FORM else None
        except InputError as failure:
            failures.append(failure)
            continue
        if grid is None or (top := header_at(grid, reading)) is None:
            others.append(quote(path.name))
            continue
        forms.append(Form.of(path.name, grid, top, reading))
        check_size(folder, parties=sum(len(form.contents.weights) for form in forms))
        folder.notes.extend(f"{quote(path.name)}: {note}" for note in reading.notes)
        folder.doubts.extend(reading.doubts)
    # A file that cannot be read may be a party's form.
    if forms and failures:
        raise failures[0]
    if others:
        folder.notes.append(f"Passed over, as no score sheet: {listed(others, most=3)}.")
    return forms
