"""The text of ``evaluate``: the verdicts, the package, and who gives way."""

from collections.abc import Iterator

from trisect.base.mentions import mention
from trisect.base.phrases import counted
from trisect.measures.trisection import State
from trisect.questions.evaluate.function import Evaluation, Verdict
from trisect.questions.solve.findings import requirement, too_small
from trisect.views import sentences
from trisect.views.text.packages import advice_text, member_table, position_table
from trisect.views.text.page import Block, Gap, Heading, Page, Paragraph

_STATES = {
    State.ALLIANCE: "in alliance",
    State.NEUTRAL: "between alliance and conflict",
    State.CONFLICT: "in conflict",
}


def evaluation_text(result: Evaluation, page: Page) -> Iterator[Block]:
    """Whether the package passes comes first."""
    size = len(result.strategy)
    yield Heading(f"A package of {counted(size, 'issue')} for {sentences.who(result)}")
    if not result.clique.large_enough:
        yield Paragraph(too_small(result))
    for verdict in result.verdicts:
        label = "Passes:" if verdict.feasible else "Fails:"
        yield Paragraph(_verdict(result, verdict), label=label)
    yield from (Paragraph(each.reason, label="Blocked:") for each in result.obstacles)
    yield Gap()
    yield from position_table(page, result, result.strategy)
    if any(result.ratings[issue] == 0 for issue in result.strategy):
        yield Paragraph(
            f"Left open: neither side leads by enough (see {mention('support_margin')})."
        )
    yield from map(Paragraph, sentences.required_but_open(result))
    yield from map(Paragraph, sentences.weightless(result, result.strategy))
    yield from member_table(page, result.members, size)
    for verdict in result.verdicts:
        yield from advice_text(page, verdict.advice, verdict.measure)


def _verdict(result: Evaluation, verdict: Verdict) -> str:
    if verdict.degree is None or verdict.state is None:
        return f"the package weighs 0, so it has no {verdict.measure}."
    return (
        f"{sentences.reached(result, verdict.measure, verdict.degree)}, where "
        f"{requirement(result.parameters, verdict.measure)} is asked. "
        f"The clique is {_STATES[verdict.state]} on it."
    )
