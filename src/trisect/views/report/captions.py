"""The report's sentences. Each is made from the parameters, so that none can drift from them."""

from trisect.analyses.briefing import Briefing
from trisect.analyses.core.members import yielding_first
from trisect.analyses.core.results import Optimum
from trisect.analyses.findings import requirement, size_asked, verdict
from trisect.base.exact import number_text
from trisect.base.phrases import counted, listed
from trisect.parameters import Measure
from trisect.views import formats, sentences


def answer(result: Briefing) -> list[str]:
    """Who, which package and how united. Where nothing passes, the nearest and the largest."""
    found = result.findings[0]
    who, needed = sentences.who(result), requirement(result.parameters, found.measure)
    best = found.package
    if best is None:
        return [verdict(result, found)]
    reached = sentences.reached(result, found.measure, best.degree)
    united = f"{reached}, on a scale from 0.5 (split) to {_unanimous(found.measure)} (unanimous)"
    if found.answer:
        return [
            f"Together, {who} can agree on a package of {_contents(result, best)}.",
            f"It has {united}, where {needed} is asked.",
            *_cost(result),
        ]
    return [
        f"For {who}, no package of {size_asked(result, found)} has {needed}.",
        f"The nearest has {_contents(result, best)}, and {united}.",
        f"The largest package that does pass has {_contents(result, found.largest)}."
        if found.largest
        else "No package of another size passes either.",
    ]


def package(result: Briefing) -> str:
    """How to read the positions and the bars."""
    parameters = result.parameters
    mu = number_text(100 * parameters.support_margin)
    nu = number_text(-100 * parameters.oppose_margin)
    return (
        f"Each bar splits the group’s weight: the group is for an issue if, among those who rated "
        f"it, that side leads by more than {mu} points, against if the other leads by more than "
        f"{nu}, and otherwise leaves it open."
    )


def members(result: Briefing, best: Optimum) -> str:
    """How to read who gives way."""
    return (
        f"A member gives way where the group takes the opposite side, and its agreement is 1 if it "
        f"gets its way on all it rated of these {counted(len(best.issues), 'issue')}."
    )


def heat_map(result: Briefing) -> str:
    """How to read the heat map, and what it summarises."""
    found, table = result.heat_map, result.table
    agents, issues = len(table.agents), len(table.issues)
    columns = f"one of the {agents:,} agents"
    if len(found.groups) < agents:
        columns = f"the average of the agent named and others like it ({agents:,} in all)"
    rows = (
        "an issue"
        if len(found.issues) == issues
        else f"one of {len(found.issues)} sampled issues (of {issues:,})"
    )
    return (
        f"Each column is {columns} and each row {rows}, sorted so that those who think alike "
        "stand together."
    )


def frontier(result: Briefing) -> str:
    """How to read the frontier."""
    measure = result.frontier.measure
    return (
        f"Each mark is the best package of its size, and it passes on or "
        f"{'above' if measure.sign > 0 else 'below'} the dashed line, "
        f"which is {requirement(result.parameters, measure)}."
    )


def trisection(result: Briefing) -> str:
    """How to read the states of the issues."""
    parts = []
    for found in result.findings:
        low, high = map(number_text, result.parameters.bands(found.measure))
        upper, lower = f"from {high}", f"up to {low}"
        allied, opposed = (upper, lower) if found.measure is Measure.CONSISTENCY else (lower, upper)
        parts.append(f"by {found.measure}, alliance is {allied} and conflict {opposed}")
    return (
        f"Each issue is one of alliance, of conflict, or neutral between them: {'; '.join(parts)}."
    )


def _cost(result: Briefing) -> list[str]:
    """A package can pass on average while some member loses heavily."""
    members = yielding_first(result.findings[0].members or ())
    if not (members and members[0].gives_way):
        return []
    name = result.table.agent_labels.get(members[0].agent, members[0].agent)
    return [f"It is a compromise: {name} gives way most, on {len(members[0].gives_way):,} of them."]


def _unanimous(measure: Measure) -> int:
    return 1 if measure is Measure.CONSISTENCY else 0


def _contents(result: Briefing, best: Optimum) -> str:
    groups = formats.by_position(result.ratings, best.issues)
    sides = listed([f"{len(issues):,} {side}" for side, issues in groups])
    return f"{counted(len(best.issues), 'issue')} ({sides})"
