"""A workbook for each party of a score sheet to fill in, with no other party's figures."""

import io
import os
import re
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from itertools import count
from pathlib import Path

from trisect.base.errors import InputError, check_kind, printable
from trisect.base.files import PathName, write_whole
from trisect.base.names import folded
from trisect.render.export.table_file import check_reads_back
from trisect.render.export.workbook import add_sheet, new_workbook, workbook_number
from trisect.table.marks import WEIGHT, escaped
from trisect.table.scores import Scores
from trisect.table.sheet_rows import SCORES_SHEET, WALK_AWAY, SheetHeadings, sheet_rows
from trisect.table.situation import Situation

_HEADINGS = SheetHeadings({WEIGHT: WEIGHT, WALK_AWAY: WALK_AWAY})
_WALK_AWAY_ROW = 2
_UNSAFE = re.compile(r'[<>:"/\\|?*\s]+')
_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d|conin\$|conout\$) *(\..*)?")
# At four bytes a character, this stays within the 255 bytes of a file's name.
_LONGEST_NAME = 50
_INSTRUCTIONS_WIDTH = 110
_INSTRUCTIONS = (
    "Fill in the last column of the worksheet Scores. Any points there are a draft to correct.",
    "Give each option points, on any scale: the more, the better for you. A deal takes one option "
    "of each issue, and your points add up.",
    "So let the points differ most within the issues that matter most to you.",
    "Write never for an option that you will take on no terms.",
    "Score every option of an issue, or leave them all empty if you do not care about it.",
    "In the row walk-away, give the lowest total that you would accept. Or give a percentage of "
    "the way from your worst total to your best. Leave it empty if any deal will do.",
    "Change nothing else: the issues, options, costs, rules and weights are the same for all.",
    "Return this file to the mediator alone. No other party's form holds your figures.",
)


def forms_of(table: Situation) -> dict[str, bytes]:
    """The workbook of each party in order, under a file name that is safe on every system."""
    check_kind(table, Situation, "a Situation")
    if table.scores is None:
        raise InputError("Forms are made from a score sheet. Draft one with trisect sheet.")
    check_reads_back(table)
    forms = (_form(table.scores, table.weight_by_agent, party) for party in table.agents)
    return dict(zip(_file_names(table.agents), forms, strict=True))


def check_folder(folder: PathName, forms: Mapping[str, bytes]) -> None:
    """Refuse a folder in which a form would replace another file, which may be filled in."""
    check_kind(folder, (str, os.PathLike), "a folder's name or path")
    for name, content in forms.items():
        refuse_replacing(Path(folder, name), content, "folder")


def refuse_replacing(path: PathName, content: bytes, what: str) -> None:
    """Stop if something is at ``path``, unless it is this very content."""
    try:
        is_same = Path(path).is_file() and Path(path).read_bytes() == content
    except (OSError, ValueError):
        is_same = False
    if os.path.lexists(path) and not is_same:
        raise InputError(
            f"{printable(os.fspath(path))} exists, and may have been filled in. "
            f"Choose another {what}, or delete it."
        )


def write_forms(folder: PathName, forms: Mapping[str, bytes]) -> None:
    """Write the forms into a folder, which is made if need be."""
    check_folder(folder, forms)
    try:
        Path(folder).mkdir(parents=True, exist_ok=True)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", error)
        name = printable(os.fspath(folder))
        raise InputError(f"The folder {name} cannot be made: {reason}.") from error
    for name, content in forms.items():
        write_whole(Path(folder, name), [content])


def _form(scores: Scores, weights: Mapping[str, Fraction], party: str) -> bytes:
    own = {party: weights[party]}
    rows = list(sheet_rows(scores, own, workbook_number, _HEADINGS, formulas=False))
    parties = ([escaped(at, formulas=False), workbook_number(weights[at])] for at in weights)
    buffer = io.BytesIO()
    with new_workbook(buffer) as workbook:
        sheet = add_sheet(workbook, SCORES_SHEET, rows)
        column, first = len(rows[0]) - 1, len(rows) - sum(map(len, scores.options.values()))
        for top, bottom, hint in (
            (_WALK_AWAY_ROW, _WALK_AWAY_ROW, "The lowest total that you would accept."),
            (first, len(rows) - 1, "Your points for this option, or never."),
        ):
            prompt = {"validate": "any", "input_message": f"{hint} See the worksheet Instructions."}
            sheet.data_validation(top, column, bottom, column, prompt)
        add_sheet(workbook, "Parties", [["party", WEIGHT], *parties])
        lines = ["How to fill in this form", *_INSTRUCTIONS]
        instructions = add_sheet(workbook, "Instructions", ([line] for line in lines))
        wrapped = workbook.add_format({"text_wrap": True, "valign": "top"})
        instructions.set_column(0, 0, _INSTRUCTIONS_WIDTH, wrapped)
    return buffer.getvalue()


def _file_names(parties: Iterable[str]) -> Iterator[str]:
    """A safe file name for each party. They differ even where letter case does not count."""
    taken: set[str] = set()
    for party in parties:
        visible = "".join(each if each.isprintable() else " " for each in party)
        # These first characters would hide a file, or make it a lock file or a flag.
        stem = _UNSAFE.sub(" ", visible).lstrip(" .~$-_")[:_LONGEST_NAME].rstrip(" .") or "party"
        if _DEVICE.fullmatch(folded(stem)):
            stem = f"party {stem}"
        names = (stem if number == 1 else f"{stem} ({number})" for number in count(1))
        name = next(each for each in names if folded(each) not in taken)
        taken.add(folded(name))
        yield f"{name}.xlsx"
