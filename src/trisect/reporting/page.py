"""From a table to the page."""

import math
from collections.abc import Sequence
from typing import Annotated, Any, TypedDict, Unpack

from trisect import __version__
from trisect.base.errors import InputError, options_as_flags
from trisect.base.files import PathName, check_target, encoded, refuse_overwriting, write_whole
from trisect.base.frozen import values_of
from trisect.base.names import NameList
from trisect.base.option import Given, Parsed, Text, checked, documented
from trisect.base.phrases import listed
from trisect.base.progress import sharing_time_limit, silently
from trisect.questions import QUESTIONS
from trisect.questions.coalitions.conditions import SearchOptions
from trisect.questions.compare.account import CompareOptions
from trisect.questions.core import wording
from trisect.questions.core.call import Call, command_line
from trisect.questions.core.options import SolveOptions, TableSource
from trisect.questions.core.selection import study_of
from trisect.questions.deal import summary
from trisect.questions.deal.options import DealOptions
from trisect.questions.deal.privacy import is_private
from trisect.questions.evaluate.function import PackageOptions
from trisect.questions.groups import view as groups_view
from trisect.questions.relations.function import RelationOptions
from trisect.questions.show.heat_map import positions_fold
from trisect.questions.solve.function import solution_of
from trisect.questions.strategies.function import ListingOptions
from trisect.questions.sweep.function import SweepCommandOptions
from trisect.readers import read
from trisect.readers.options import TABLE_OPTIONS, PrepareOptions, ReadOptions
from trisect.render.naming import Naming
from trisect.render.result import Result
from trisect.reporting.chapters import (
    USUAL,
    Absence,
    Chapter,
    asked_by_keywords,
    chapters_of,
    to_sections,
)
from trisect.reporting.result import DealReport, Report, without_page
from trisect.reporting.slider import slider_of
from trisect.table.situation import Situation

_EXTENSIONS = (".html", ".htm")
_MOST_BYTES = 5_000_000
_PREPARING = PrepareOptions.__annotations__.keys()
# A chamber's column must be known already when the file is read.
_OF_THE_FILE = {*(ReadOptions.__annotations__.keys() - _PREPARING), "chamber"}
_NOT_FOR_A_QUESTION = {*TABLE_OPTIONS, "title", "sections", "progress"}


# fmt: off
class _PageKeywords(TypedDict, total=False):
    title: Annotated[str | None, Text("Page", "TEXT", "The page's heading.")]
    sections: Annotated[NameList | None, Parsed(
        "Page", "NAMES",
        "The questions to answer, by their commands' names, such as solve,power. usual is solve, "
        "deal and sweep, with groups for a crowd, coalitions and power where the weights are "
        "called seats, and any question whose own options are given.",
        USUAL, repeats=True, parse=to_sections)]
# fmt: on


class ReportOptions(
    _PageKeywords,
    DealOptions,
    SweepCommandOptions,
    RelationOptions,
    SearchOptions,
    ListingOptions,
    PackageOptions,
    CompareOptions,
):
    """Those of ``report``: its own, and those of every question."""


@documented
def report(
    table: TableSource, output: PathName | None = None, **options: Unpack[ReportOptions]
) -> Report | DealReport:
    """Make one HTML page with the answer and its reasons, and write it to ``output`` if given.

    Each section is what its function gives for those of the keywords that it takes. The page makes
    no network request, and the same input gives the same bytes. Long lists are cut short, so that
    it stays under 5 MB. For a score sheet, or with ``for_`` or ``shared``, it has only the deal.

    >>> page = report("example:middle-east", clique="p2,p5")
    >>> "What Egypt and Syria can agree on" in page.html
    True
    """
    given = checked(options, ReportOptions)
    # The file is read once, and each question then prepares and weighs it as its own call would.
    whole = read(table, **{name: given[name] for name in given.keys() & _OF_THE_FILE})
    keywords = {name: each for name, each in given.items() if name not in _NOT_FOR_A_QUESTION}
    if output is not None:
        check_target(output, _EXTENSIONS)
    make = _deal_page if whole.scores or is_private(given) else _whole_page
    return make(table, whole, keywords, given, output)


def _whole_page(
    table: TableSource,
    whole: Situation,
    keywords: dict[str, Any],
    given: Given,
    output: PathName | None,
) -> Report:
    study = study_of(whole, Given(SolveOptions, keywords))
    for name in ("agent_weights", "issue_weights"):
        if _is_stream(keywords.get(name)):
            keywords[name] = list(getattr(study.table, name))
    progress = given["progress"] or silently
    seconds = float(given["time_limit"]) if "time_limit" in given else math.inf
    with sharing_time_limit(seconds):
        solution = solution_of(study)
        with options_as_flags():  # The page is read beside its commands.
            sections = given["sections"]
            parts = list(chapters_of(whole, study, solution, keywords, sections, progress))
    with options_as_flags():
        results = {at.question.name: at.result for at in parts if isinstance(at, Chapter)}
        shaped = {name: results[name] for name in asked_by_keywords(keywords) & results.keys()}
        result = without_page(study, solution, shaped)
        command = f"{command_line('report', table, study.table, given)} -o report.html"
        title = given["title"] or f"What {wording.who(result)} can agree on"
        if "title" not in given and list(results)[:1] == ["groups"]:
            title = groups_view.title(results["groups"])
        positions = positions_fold(result.table, result.heat_map)
        html = _rendered(result, parts, title, command=command, positions=positions)
    if output is not None:
        for each in (solution, *results.values()):
            refuse_overwriting(output, each.table.origin.files)
        write_whole(output, encoded([html]))
    # Unlike ``replace``, this computes no field.
    fields: dict[str, Any] = vars(result) | {"html": html}
    return Report(**fields)


def _deal_page(
    table: TableSource,
    whole: Situation,
    keywords: dict[str, Any],
    given: Given,
    output: PathName | None,
) -> DealReport:
    """A score sheet has no other question, and a private page must answer no other.

    Nor has a private page a command, which would give away the terms.
    """
    question = QUESTIONS["deal"]
    if others := sorted(set(given["sections"]) - {USUAL, question.name}):
        raise InputError(
            f"A score sheet's page, or a private one, has only the deal, not {listed(others)}.",
            option="sections",
        )
    with options_as_flags():
        found = Call.on_a_page(question, whole, keywords).result(given["progress"])
        command = f"{command_line('report', table, found.table, given)} -o report.html"
        chapter = Chapter(question, found, "")
        title = given["title"] or summary.title(found)
        html = _rendered(found, [chapter], title, command="" if found.is_private else command)
    if output is not None:
        refuse_overwriting(output, found.table.origin.files)
        write_whole(output, encoded([html]))
    return DealReport(**values_of(found), html=html)


def _is_stream(source: object) -> bool:
    """Whether it can be read only once."""
    return hasattr(source, "read") or (isinstance(source, str) and source == "-")


def _rendered(result: Result, parts: Sequence[Chapter | Absence], title: str, **more: Any) -> str:
    from trisect.render.html import MOST_ROWS, Drawing, environment, isolated_in

    def drawing_of(chapter: Chapter, most_rows: int) -> Drawing:
        file = "results.md" if chapter.result.is_its_table else "results.xlsx"
        saved = f"the results that trisect {chapter.question.name} saves with -o {file}"
        return Drawing(Naming(chapter.result.table), saved, most_rows=most_rows)

    template = environment(__package__).get_template("report.html")
    for most_rows in (MOST_ROWS, MOST_ROWS // 3, MOST_ROWS // 10):
        html = template.render(
            result=result,
            title=title,
            version=__version__,
            chapters=[part for part in parts if isinstance(part, Chapter)],
            absences=[part for part in parts if isinstance(part, Absence)],
            drawing_of=drawing_of,
            slider_of=slider_of,
            wording=wording,
            isolated=isolated_in(result.table),
            most_rows=most_rows,
            **more,
        )
        if len(html.encode()) < _MOST_BYTES:
            break
    return html
