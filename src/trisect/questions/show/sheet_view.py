"""What a score sheet holds: the agenda with its rules, and where each party stands."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import groupby
from math import prod
from pathlib import PurePath

from trisect.base import figures
from trisect.base.phrases import counted, listed
from trisect.questions.core.wording import aside, headline
from trisect.questions.show.function import Overview
from trisect.render.blocks import (
    Block,
    Cell,
    Entry,
    Figure,
    Paragraph,
    Row,
    Section,
    Table,
    agents,
    issues,
    number,
)
from trisect.table.scores import Pick, RedLine, Score, Scores, SheetOption
from trisect.table.sheet_rows import SCORES_SHEET
from trisect.table.situation import Situation

_PARTIES_SHOWN = 6
_EMPTY = "·"


def sheet_view(result: Overview, scores: Scores) -> Iterator[Block]:
    """The sheet's size and whatever blocks a deal, then its options, rules and parties."""
    table, origin = result.table, result.table.origin
    parties = counted(len(table.agents), "party", "parties")
    size = f"a score sheet of {parties} × {counted(len(table.issues), 'issue')}"
    sizes = list(map(len, scores.options.values()))
    noun = "deals" if prod(sizes) > 1 else "deal"
    deals = f"{figures.whole_number(prod(sizes))} possible {noun}"
    said = f"It has {counted(sum(sizes), 'option')}, and so {deals}."
    title = f"{PurePath(origin.source or 'The table').name}: {size}"
    yield headline(table, title, [said], _obstacles(result, scores))
    facts = {"Layout": origin.layout, "Encoding": origin.encoding, "Budget": _budget(scores)}
    yield from (Entry(f"{label}:", text) for label, text in facts.items() if text)
    if result.unrated_issues and len(result.silent_agents) < len(table.agents):
        yield Entry("Unscored:", issues(*result.unrated_issues), 3)
    yield _options(table, scores)
    if rules := list(_rules(scores)):
        yield Section("show-rules", "Rules", rules)
    yield Section("show-parties", "Parties", list(_parties(table, scores)))


def _obstacles(result: Overview, scores: Scores) -> Iterator[str]:
    if silent := result.silent_agents:
        yield f"{listed(silent, 10)} {'has' if len(silent) == 1 else 'have'} not answered."
    for party in result.table.agents:
        if gaps := [Pick(issue, option.name).quoted for issue, option in scores.gaps(party)]:
            yield (
                f"{party} has no score for {listed(gaps, 3)}. A deal needs every score of an "
                "issue, or none."
            )


def _budget(scores: Scores) -> str:
    costs = [[each.cost or Fraction(0) for each in its] for its in scores.options.values()]
    budget = "none" if scores.budget is None else figures.weight(scores.budget)
    if not any(map(any, costs)):
        return "" if scores.budget is None else f"{budget}, but no option has a cost"
    least, most = (figures.weight(sum(map(end, costs), Fraction(0))) for end in (min, max))
    return f"{budget}; the cheapest options cost {least} in all, and the dearest {most}"


def _options(table: Situation, scores: Scores) -> Section:
    rows, parties = list(scores.rows()), table.agents[:_PARTIES_SHOWN]
    has_costs = any(option.cost is not None for _, option in rows)

    def row(item: tuple[str, SheetOption]) -> Row:
        issue, option = item
        lead = issues(issue) if option is scores.options[issue][0] else ""
        cost = [option.cost] if has_costs else []
        cells = [*cost, *map(option.scores.get, parties)]
        return Row([lead, option.name, *map(_figure, cells)])

    headings = ["Issue", "Option", *(["Cost"] if has_costs else []), *parties]
    whose = "" if parties == table.agents else f" of the first {len(parties)} parties"
    points = Table(
        "show-scores", headings, rows, row, saved_as=SCORES_SHEET, few=20, whole_up_to=40
    )
    return Section("show-options", f"Options and points{whose}", [points])


def _figure(value: Score | None) -> Cell:
    return number(value) if isinstance(value, Fraction) else Figure(str(value or _EMPTY), None)


def _rules(scores: Scores) -> Iterator[Block]:
    for issue, option in scores.rows():
        own = Pick(issue, option.name).quoted
        for _, any_of in groupby(sorted(option.needs), lambda pick: pick.issue):
            yield Paragraph(f"{own} needs {' or '.join(each.quoted for each in any_of)}.")
        yield from (Paragraph(f"{own} excludes {other.quoted}.") for other in option.excludes)


def _parties(table: Situation, scores: Scores) -> Iterator[Block]:
    weights = table.weight_by_agent

    def row(party: str) -> Row:
        lead = agents(party), number(weights[party])
        worst, best = _range(scores, party)
        ends = [worst, best] if scores.has_answered(party) else [None, None]
        return Row([*lead, *map(_figure, ends), _walk_away(scores, party)])

    headings = ["Party", "Weight", "Worst", "Best", "Walk-away"]
    yield Table("show-ranges", headings, table.agents, row, saved_as="Parties")
    for party in table.agents:
        lines = [
            Pick(issue, option.name).quoted
            for issue, option in scores.rows()
            if option.scores.get(party) is RedLine.NEVER
        ]
        if lines:
            yield Paragraph(f"{party} will never take {listed(lines, last='or')}.")
    yield aside(
        "A party's worst and best are its lowest and highest totals without its red lines. It "
        "accepts a deal that gives it at least its walk-away point."
    )


def _range(scores: Scores, party: str) -> tuple[Fraction, Fraction]:
    """The party's lowest and highest totals, without its red lines."""
    cells = ([each.scores.get(party) for each in its] for its in scores.options.values())
    points = [
        [each for each in row if isinstance(each, Fraction)] or [Fraction(0)] for row in cells
    ]
    return sum(map(min, points), Fraction(0)), sum(map(max, points), Fraction(0))


def _walk_away(scores: Scores, party: str) -> str:
    if (walk_away := scores.walk_aways.get(party)) is None:
        return "none"
    if not scores.has_answered(party):
        return str(walk_away)
    worst, best = _range(scores, party)
    if walk_away.is_share:
        return f"{walk_away}, which is {figures.weight(worst + walk_away.value * (best - worst))}"
    points = figures.weight(walk_away.value)
    return f"{points}, above its best" if walk_away.value > best else points
