"""A package of the user's own: whether it passes, its issues, and who gives way."""

from collections.abc import Iterator, Sequence

from trisect.base.errors import mention
from trisect.base.phrases import counted
from trisect.measures.trisection import State
from trisect.questions.core import wording
from trisect.questions.core.members import Member, yielding_first
from trisect.questions.core.sections import advice
from trisect.questions.evaluate.function import Evaluation, Verdict
from trisect.render import blocks
from trisect.render.blocks import Bar, Block, Figure, Fold, Paragraph, Row, Section, Table, issues

_STATES = {
    State.ALLIANCE: "in alliance",
    State.NEUTRAL: "between alliance and conflict",
    State.CONFLICT: "in conflict",
}


def view(result: Evaluation) -> Iterator[Block]:
    """Whether it passes comes first: by the first measure, or by both where both must be met."""
    deciding = result.verdicts if result.joint is not None else result.verdicts[:1]
    title = f"A package of {counted(len(result.strategy), 'issue')} for {wording.who(result)}"
    said = [_verdict(result, each) for each in deciding]
    if result.joint is not None:
        said.insert(0, f"It must pass by both measures, and does{'' if result.joint else ' not'}.")
    warnings = [] if result.clique.large_enough else [wording.too_small(result)]
    warnings += [f"Blocked: {each.reason}" for each in result.obstacles]
    warnings += wording.doubts_about(result, result.strategy)
    yield wording.headline(result.table, title, [*said, wording.constraints(result)], warnings)
    yield Section("evaluate-issues", "Its issues", _positions(result))
    yield Section("evaluate-members", "Who gives way", _members(result))
    yield from _advice(deciding)
    yield Fold("evaluate-figures", "The exact figures", _figures(result, len(deciding)))


def _verdict(result: Evaluation, verdict: Verdict, *, exact: bool = False) -> str:
    if verdict.degree is None or verdict.state is None:
        return f"Fails: the package weighs 0, so it has no {verdict.measure}."
    reached = wording.reached(result.parameters, verdict.measure, verdict.degree, exact=exact)
    return (
        f"{'Passes' if verdict.feasible else 'Fails'}: {reached}, where "
        f"{wording.requirement(result.parameters, verdict.measure)} is asked. "
        f"The clique is {_STATES[verdict.state]} on it."
    )


def _positions(result: Evaluation) -> Iterator[Block]:
    has_gaps = result.table.ratings.rated is not None

    def row(issue: str) -> Row:
        at = result.positions[issue]
        raters = [blocks.number(at.raters)] if has_gaps else []
        return Row([issues(issue), wording.side(at.rating), Bar(at.powers), *raters], issues(issue))

    headings = ["Issue", "Position", "By weight", *(["Rated by"] if has_gaps else [])]
    yield Table("evaluated", headings, result.strategy, row, saved_as="Positions", whole_up_to=30)
    if any(result.ratings[issue] == 0 for issue in result.strategy):
        margin = mention("support_margin")
        yield wording.aside(f"Left open: neither side leads by enough (see {margin}).")


def _members(result: Evaluation) -> Iterator[Block]:
    def row(member: Member) -> Row:
        rated = Figure(f"{member.rated:,}/{len(result.strategy):,}", member.rated)
        yields = issues(*member.gives_way) if member.gives_way else "nothing"
        return Row([blocks.agents(member.agent), blocks.degree(member.degree), rated, yields])

    headings = ["Member", "Agreement", "Rated", "Gives way on"]
    ranked = yielding_first(result.members)
    yield Table("evaluate-costs", headings, ranked, row, saved_as="Members", few=5)
    yield wording.aside("Agreement is 1 where a member gets its way on every issue.")


def _figures(result: Evaluation, deciding: int) -> Iterator[Block]:
    for each in result.verdicts:
        meaning = f"{each.measure.capitalize()} is {wording.MEANINGS[each.measure]}."
        yield Paragraph(f"{_verdict(result, each, exact=True)} {meaning}")
    yield from _advice(result.verdicts[deciding:])


def _advice(verdicts: Sequence[Verdict]) -> Iterator[Block]:
    for each in verdicts:
        yield from advice(each.advice, each.measure, f"evaluate-advice-{each.measure}")
