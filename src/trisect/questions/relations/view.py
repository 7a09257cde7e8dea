"""Relations in plain words: the alliances, and then the pairs."""

from collections.abc import Callable, Iterator

import numpy as np

from trisect.base import figures
from trisect.base.exact import number_text
from trisect.base.phrases import counted
from trisect.measures.trisection import State
from trisect.questions.core.camps import is_crowd
from trisect.questions.core.lookalikes import difference
from trisect.questions.core.wording import TO_GROUPS, aside, headline, named, quoted_issues
from trisect.questions.relations.function import Relations
from trisect.questions.relations.pairs import Pair
from trisect.render import blocks
from trisect.render.blocks import Block, Entry, Fold, Matrix, Remarked, Row, Section, Table, agents

_MOST_IN_A_MATRIX, _FEW_ALLIANCES = 20, 10
_WORDS = {State.ALLIANCE: "allied", State.NEUTRAL: "neutral", State.CONFLICT: "in conflict"}
_SHADES: dict[State | None, float] = {State.ALLIANCE: 1, State.NEUTRAL: 0, State.CONFLICT: -1}
_SIGNS: dict[State | None, str] = {State.ALLIANCE: "+", State.NEUTRAL: "0", State.CONFLICT: "-"}
_CAPPED = "The search stopped at its cap, so there are more alliances, and perhaps larger ones."


def view(result: Relations) -> Iterator[Block]:
    """The alliances, a matrix of the pairs if the agents are few, and every distance in a fold."""
    said, warnings = [_answer(result), _terms(result)], [] if result.complete else [_CAPPED]
    if is_crowd(result.table):
        warnings.append(f"A crowd's alliances overlap too much to read. {TO_GROUPS}")
    yield headline(result.table, "Who is allied with whom", said, warnings)
    yield Section("allied", "Alliances, in which all are allied with each other", _allied(result))
    if len(result.agents) > _MOST_IN_A_MATRIX:
        yield Fold(
            "pair-distances", "The distance of every pair, the closest first", _pairs(result)
        )
    elif len(result.pairs):
        signs = _matrix(result, lambda pair: _SIGNS.get(pair.state, "?"))
        key = "+ allied, 0 neutral, - in conflict"
        if sum(result.tally.values()) < len(result.pairs):
            key += ", ? too little in common to tell"
        yield Section("pair-by-pair", "Pair by pair", [signs, aside(f"Key: {key}.")])
        degrees = _matrix(result, lambda pair: figures.decimal(pair.degree))
        yield Fold("pair-distances", "The distance of every pair", [degrees])


def _answer(result: Relations) -> str:
    tally = ", ".join(f"{result.tally[state]:,} {word}" for state, word in _WORDS.items())
    if undefined := len(result.pairs) - sum(result.tally.values()):
        tally += f", {undefined:,} with too little in common to tell"
    said = f"{counted(len(result.pairs), 'pair')}: {tally}."
    if (size := len(result.alliances[0])) > 1:
        largest = "largest alliance" if result.complete else "largest alliance found"
        said += f" The {largest} has {size:,} members."
    return said


def _terms(result: Relations) -> str:
    table, (low, high) = result.table, map(number_text, result.bands)
    issues = counted(len(table.issues), "issue")
    if len(result.issues) < len(table.issues):
        issues = f"{len(result.issues):,} of the {issues} ({quoted_issues(table, result.issues)})"
    below, above = ("below", "above") if low == high else ("up to", "from")
    return (
        f"This compares {named(table, result.agents)} on {issues}. By the {result.distance} "
        f"distance, from 0 (the same views) to 1 (opposite ones), two are allied {below} {low} "
        f"and in conflict {above} {high}."
    )


def _allied(result: Relations) -> Iterator[Block]:
    def row(at: int) -> Row:
        members = alliances[at]
        remark = difference(result.table, members, alliances[: min(at, _FEW_ALLIANCES)])
        cells = blocks.number(at + 1), Remarked(agents(*members), remark)
        return Row([*cells, blocks.number(len(members))])

    if alliances := [each for each in result.alliances if len(each) > 1]:
        headings, title = ["No.", "Members", "Size"], result.alliances_table().title
        yield Table("alliance-list", headings, range(len(alliances)), row, saved_as=title)
    has_ally = result.pairs.in_state(State.ALLIANCE).any(axis=1)
    if alone := [result.agents[at] for at in np.flatnonzero(~has_ally)]:
        yield Entry("No allies:", agents(*alone))
    if sum(map(len, alliances)) > len(set().union(*alliances)):
        yield aside("Alliances overlap, since an ally's ally need not be one's own.")


def _matrix(result: Relations, text: Callable[[Pair], str]) -> Matrix:
    """The ``text`` of each pair, with the agents in an order that puts blocs together."""
    order = result.pairs.bloc_order().tolist()
    names = [agents(result.agents[at]) for at in order]
    grid = [[None if row == at else result.pairs.at(row, at) for at in order] for row in order]
    texts = [[text(pair) if pair else "·" for pair in row] for row in grid]
    shades = [[_SHADES.get(pair.state) if pair else None for pair in row] for row in grid]
    return Matrix("", names, names, texts, shades, list(_WORDS.values()))


def _pairs(result: Relations) -> Iterator[Block]:
    def row(place: int) -> Row:
        pair = result.pairs.at(first[order[place]], second[order[place]])
        state = _WORDS[pair.state] if pair.state else "unknown"
        cells = blocks.degree(pair.degree), state, blocks.number(pair.shared)
        return Row([agents(*pair.agents), *cells])

    first, second = np.triu_indices(len(result.agents), 1)
    order = result.pairs.matrix()[first, second].argsort(kind="stable")
    headings = ["Pair", "Distance", "Relation", "Both rated"]
    yield Table("pair-list", headings, range(len(order)), row, saved_as="Pairs")
