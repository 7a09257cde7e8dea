"""The report's sentences. Each is made from the parameters, so that none can drift from them."""

from trisect.base.exact import number_text
from trisect.parameters import Measure
from trisect.questions.solve.findings import requirement
from trisect.reporting.briefing import Briefing, Omission

CONTENTS = {
    "open": "Not agreed",
    "members": "Who gives way",
    "groups": "The groups",
    "deal": "A fair deal",
    "figures": "The figures",
    "positions": "Who stands where",
    "frontier": "Larger and smaller packages",
    "alliances": "Allies",
    "coalitions": "Best coalitions",
    "power": "Power",
    "stability": "How stable it is",
    "omitted": "Not on this page",
    "method": "Method",
}
# What is missing, and the command that gives it.
OMISSIONS = {
    Omission.DEAL: ("A fair deal on every issue", "trisect deal"),
    Omission.SIZES: ("The sizes of package between those shown", "trisect solve --order N"),
    Omission.ALLIANCES: ("The alliances among all agents", "trisect relations"),
    Omission.COALITIONS: ("The best coalitions", "trisect coalitions"),
    Omission.CORE: ("Which coalitions would hold", "trisect coalitions --stability"),
    Omission.POWER: ("Who has the power", "trisect power"),
    Omission.MARGINS: ("How far each margin can move", "trisect sweep"),
    Omission.JITTER: (
        "Whether the answer survives an error in the weights",
        "trisect sweep --jitter 0.2",
    ),
}


def positions(result: Briefing) -> str:
    """How the position on an issue comes about."""
    parameters = result.parameters
    mu = number_text(100 * parameters.support_margin)
    nu = number_text(-100 * parameters.oppose_margin)
    return (
        f"The position is for if, by the weight of those who rated an issue, that side leads by "
        f"more than {mu} points, and against if the other leads by more than {nu}. Otherwise the "
        "issue is left open."
    )


def heat_map(result: Briefing) -> str:
    """How to read the heat map, and what it summarises."""
    found, table = result.heat_map, result.table
    agents, issues = len(table.agents), len(table.issues)
    columns = f"one of the {agents:,} agents"
    if len(found.groups) < agents:
        columns = f"the average of some who think alike ({agents:,} in all)"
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
