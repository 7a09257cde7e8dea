"""From a table to a score sheet, and to a form for each party."""

import os
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Unpack

from trisect.base.errors import InputError, mention
from trisect.base.files import PathName, check_target, refuse_overwriting, write_whole
from trisect.base.option import Given, Option, checked, documented
from trisect.drafting.demands import Demands, read_demands
from trisect.drafting.points import drafted
from trisect.questions.core.options import TableOptions, TableSource
from trisect.questions.deal.options import PriorityKeywords
from trisect.readers.options import ReadOptions
from trisect.render.export.forms import check_folder, forms_of, refuse_replacing, write_forms
from trisect.render.export.table_file import TABLE_FORMATS
from trisect.table.situation import Situation
from trisect.weighting import reweighted

# fmt: off


class DraftOptions(PriorityKeywords, TableOptions, total=False):
    """The options of ``sheet``."""

    output: Annotated[PathName | None, Option(
        "Output", "FILE", "Save the sheet as .csv or .xlsx. A draft replaces no file.",
        aliases=("-o",))]
    forms: Annotated[PathName | None, Option(
        "Output", "FOLDER",
        "Write a workbook for each party to fill in, with the agenda and its own column alone.")]


# fmt: on


@documented
def sheet(table: TableSource, **options: Unpack[DraftOptions]) -> Situation:
    """Draft a score sheet from a table of positions or demands. A score sheet stays as it is.

    The options of an issue are the ratings or demands that the parties hold. One is worth the more
    to a party, the nearer it is to its own; among demands that are not amounts, only its own
    counts. The worths are multiplied by its priorities, and scaled so that its best is 100. These
    points are a draft for each party to correct.

    >>> draft = sheet([["party", "Wage rise"], ["Union", "4%"], ["Firm", "2%"], ["City", "3%"]])
    >>> [(each.name, int(each.scores["Union"])) for each in draft.scores.options["Wage rise"]]
    [('2%', 0), ('3%', 50), ('4%', 100)]
    """
    given = checked(options, DraftOptions)
    reading = given.among(ReadOptions)
    read, worths = read_demands(table, reading)
    for name in ("priorities", "issue_weights"):
        if read.scores and name in given:
            raise InputError(f"{mention(name)} is for a draft. This is a score sheet.", option=name)
    found, added = reweighted(read, given["agent_weights"], given["issue_weights"], reading)
    notes = (*found.origin.notes, *added)
    if found.scores:
        found = found.with_origin(replace(found.origin, notes=notes))
    else:
        found = drafted(Demands(found, worths), notes, given)
    _write(found, given, is_draft=not read.scores)
    return found


def _write(table: Situation, given: Given, *, is_draft: bool) -> None:
    """Write the sheet and the forms. Whatever can be refused is refused before the first file."""
    output, folder = given["output"], given["forms"]
    forms = {} if folder is None else forms_of(table)
    if forms:
        check_folder(folder, forms)
    if output is not None:
        content = b"".join(TABLE_FORMATS[check_target(output, TABLE_FORMATS)](table))
        refuse_overwriting(output, table.origin.files)
        if is_draft:
            refuse_replacing(output, content, "name")
        if forms and Path(os.path.realpath(output)).parent == Path(os.path.realpath(folder)):
            raise InputError(
                "The whole sheet has every party's figures, so it must not lie among the forms. "
                f"Give {mention('forms')} a folder of its own."
            )
        write_whole(output, [content])
    if forms:
        write_forms(folder, forms)
