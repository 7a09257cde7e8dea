"""The three cases of Liu, Hu and Lang (2025), with the paper's weights, and two invented ones."""

import csv
from collections.abc import Mapping
from importlib.resources import files
from typing import NamedTuple

from trisect.base.names import Directory
from trisect.examples import sheets
from trisect.table.origin import Origin
from trisect.table.priorities import Priorities
from trisect.table.situation import Situation


class Example(NamedTuple):
    """What a bundled table is about, and the real names of its agents and issues."""

    description: str
    agents: str
    issues: str


TEMPLATE, BLANK_SHEET, _HARBOUR = "template", "sheet", "harbour"
BLANKS = {TEMPLATE: "A blank table to fill in", BLANK_SHEET: "A blank score sheet to fill in"}
EXAMPLES: Mapping[str, Example] = {
    "middle-east": Example(
        "Six parties to the Middle East conflict on five issues (Pawlak 1998)",
        "Israel; Egypt; Palestine; Jordan; Syria; Saudi Arabia",
        "Autonomous Palestinian state; Israeli outposts on the Jordan; "
        "Israel keeps East Jerusalem; Israeli outposts on the Golan; "
        "Arab citizenship for Palestinians who stay",
    ),
    "nba": Example(
        "Ten negotiators of the NBA and its players on nine issues (Xu et al. 2022)",
        "",  # The paper does not say which row is which negotiator.
        "Total wages; Minimum work standards; Owners' commissions; Players' share of revenue; "
        "Players per team; Age limits; Working conditions; Insurance; Share of foreign players",
    ),
    "gansu": Example(
        "Fourteen cities of Gansu on eleven development issues (Sun et al. 2020)",
        "Lanzhou; Jinchang; Baiyin; Tianshui; Jiayuguan; Wuwei; Zhangye; Pingliang; Jiuquan; "
        "Qingyang; Dingxi; Longnan; Linxia; Gannan",
        "Roads; Factories; Entertainment; Schools; Resident population; Ecology; "
        "Senior intellectuals; Traffic capacity; Minerals; Sustainable development; Water capacity",
    ),
    "poll": Example("150 townspeople on twelve statements (invented)", "", ""),
    _HARBOUR: Example(
        "A score sheet: four parties on a harbour's pay and growth (invented)", "", ""
    ),
}


def example(name: str) -> Situation:
    """One of the paper's tables: ``middle-east``, ``nba`` or ``gansu``; or a blank ``template``.

    ``poll`` is an invented crowd, ``harbour`` an invented score sheet, and ``sheet`` a blank one.

    >>> example("nba").issue_labels["t1"]
    'Total wages'
    """
    names = [*EXAMPLES, *BLANKS]
    name = names[Directory(names, "example").index(name, "example")]
    if name == TEMPLATE:
        agents = [f"Party {letter}" for letter in "ABCD"]
        issues = [f"Issue {number}" for number in range(1, 7)]
        blank = Priorities.blank(agents, issues)
        return Situation([[None] * 6] * 4, agents, issues, priorities=blank)
    if name == BLANK_SHEET:
        return sheets.blank()
    source = f"example:{name}"
    origin = Origin(source, "bundled example", reads_from=source)
    if name == _HARBOUR:
        return sheets.harbour().with_origin(origin)
    # Our own files need no guessing, and the general reader would double the start-up time.
    text = files(__name__).joinpath(f"{name}.csv").read_text(encoding="utf-8")
    header, *rows, issue_weights = csv.reader(text.splitlines())
    agents, issues = [row[0] for row in rows], header[2:]
    return Situation(
        [[cell or None for cell in row[2:]] for row in rows],
        agents,
        issues,
        [row[1] for row in rows],
        issue_weights[2:],
        agent_labels=_labels(agents, EXAMPLES[name].agents),
        issue_labels=_labels(issues, EXAMPLES[name].issues),
        origin=origin,
    )


def _labels(names: list[str], labels: str) -> dict[str, str]:
    return dict(zip(names, labels.split("; "), strict=True)) if labels else {}
