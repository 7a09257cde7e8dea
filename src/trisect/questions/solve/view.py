"""The answer of ``solve``: how the issues stand, the package, who gives way, and the figures."""

from collections.abc import Iterator, Sequence

from trisect.base import figures
from trisect.base.phrases import counted, listed
from trisect.questions.core import sections
from trisect.questions.core.results import IssueDegree
from trisect.questions.core.wording import (
    MEANINGS,
    aside,
    headline,
    reached,
    side,
    span_text,
    too_small,
    who,
    with_ties,
)
from trisect.questions.solve import summary, support_view
from trisect.questions.solve.findings import Findings, JointFindings, by_issue, verdict
from trisect.questions.solve.outline import Cost
from trisect.questions.solve.result import Solution
from trisect.render.blocks import (
    Bar,
    Block,
    Cell,
    Entry,
    Figure,
    Fold,
    Paragraph,
    Remarked,
    Row,
    Section,
    Table,
    degree,
    issues,
)

_MOST_BARS = 6
_MOST_OBJECTORS = 4


def view(result: Solution) -> Iterator[Block]:
    """Each issue has one row, under its standing. The package names its own issues again."""
    title = f"What {who(result)} can agree on"
    if not result.clique.large_enough:
        yield headline(result.table, title, [too_small(result)])
        return
    said, warnings = summary.paragraphs(result), summary.warnings(result)
    if cabinet := result.cabinet:
        said.insert(1, " ".join(support_view.sentences(result, cabinet)))
    yield headline(result.table, title, said, warnings, key=" ".join(summary.key(result)))
    if package := result.package:
        heading = f"The package ({len(package.issues):,})"
        yield Section("package", heading, with_ties(result.ratings, package))
    if cabinet:
        yield from support_view.sections(result, cabinet)
    for key, heading, names in summary.standing_lists(result):
        yield Section(key, f"{heading} ({len(names):,})", [_issue_table(result, key, names)])
    if result.package and any(cost.span.most for cost in result.outline.costs):
        yield Section("members", "Who gives way in the package", [_cost_table(result)])
    yield from sections.merged_groups(result.table, result.clique.members)
    if hints := " ".join(summary.hints(result)):
        yield Section("hints", "To look further", [Paragraph(hints)])
    yield Fold("figures", "The figures", _figures(result), is_slow=True)


def _issue_table(result: Solution, key: str, names: Sequence[str]) -> Table:
    outline, places = result.outline, result.places
    groups = outline.groups[:_MOST_BARS]
    split_within = summary.groups_split_on(result)

    def row(name: str) -> Row:
        at = result.positions[name]
        raters = f"{at.raters:,} rated it" if at.raters < len(result.clique.members) else ""
        flags = [_objection(result, name), split_within.get(name, "")]
        issue = Remarked(issues(name), raters, "; ".join(filter(None, flags)))
        bars = [Bar(share.powers or ()) for share in outline.shares(name)[:_MOST_BARS]]
        place = [places.get(name, "no")] if result.package else []
        return Row([side(at.rating), issue, *place, *(bars or [Bar(at.powers)])], issues(name))

    is_weighted = len(set(result.table.agent_weights.numerators.tolist())) > 1
    splits = [f"{group.name} ({group.size:,})" for group in groups]
    headings = ["Position", "Issue", *(["Package"] if result.package else [])]
    headings += splits or ["Split by weight" if is_weighted else "How they split"]
    in_package_first = sorted(names, key=lambda name: name not in places)
    few = 5 if key == "common" and not groups else 3
    return Table(
        f"{key}-issues",
        headings,
        in_package_first,
        row,
        saved_as="Issues",
        few=few,
        whole_up_to=few + 2,
    )


def _objection(result: Solution, issue: str) -> str:
    """``opposed by CDA``. A group that merely does not back the position is named too."""
    outline, rating = result.outline, result.ratings[issue]
    if objectors := outline.objectors(issue):
        return f"{'opposed' if rating > 0 else 'wanted'} by {listed(objectors, _MOST_OBJECTORS)}"
    undecided = outline.undecided(issue)
    return f"not backed by {listed(undecided, _MOST_OBJECTORS)}" if undecided else ""


def _cost_table(result: Solution) -> Table:
    def row(cost: Cost) -> Row:
        count = Figure(span_text(cost.span), cost.span.most)
        if not cost.issues:
            return Row([cost.name, count, "some of those that tie for a place"])
        more = "and some of those that tie for a place" if cost.span.most > len(cost.issues) else ""
        return Row([cost.name, count, Remarked(issues(*cost.issues), more)])

    outline = result.outline
    headings = ["Group" if outline.groups else "Member", "Issues", "Which"]
    yielding = [cost for cost in outline.costs if cost.span.most]
    return Table("costs", headings, yielding, row, saved_as="Who gives way", few=5, whole_up_to=15)


def _figures(result: Solution) -> Iterator[Block]:
    if result.joint:
        said = [summary.joint_verdict(result, result.joint), _counts(result, result.joint)]
        yield Section("joint", "By both measures at once", map(Paragraph, said))
    for found in result.findings:
        title = f"By {found.measure}: {MEANINGS[found.measure]}"
        yield Section(f"by-{found.measure}", title, _under_one_measure(result, found))
    yield Section("degrees", "Every issue, with its degree and state", [_degree_table(result)])
    if result.left_out:
        table = Table(
            "left-out-issues",
            ["Issue", "Because"],
            result.left_out,
            lambda entry: Row([issues(entry.issue), entry.reason]),
            saved_as="Left out",
        )
        yield Section("left-out", "Left out", [table])


def _under_one_measure(result: Solution, found: Findings) -> Iterator[Block]:
    yield Paragraph(f"{verdict(result, found)} {_counts(result, found)}")
    yield from (Entry("Blocked:", each.reason) for each in found.obstacles)
    strategies = {
        "The optimum": found.answer,
        "The nearest, which does not pass,": found.nearest,
        "The largest that passes": found.largest,
    }
    for name, best in strategies.items():
        if best is None:
            continue
        its_degree = reached(result.parameters, found.measure, best.degree, exact=True)
        said = f"{name} has {counted(len(best.issues), 'issue')}, and {its_degree}."
        ties = f" It is one of {figures.whole_number(best.ties)} that tie." if best.pool else ""
        if result.package and best.tie_set == result.package.tie_set:
            yield Paragraph(f"{said}{ties} It is the package above.")
        else:
            yield Paragraph(said + ties)
            yield from with_ties(result.ratings, best)
    if found.package and found.advice:
        subject = "optimum" if found.answer else "nearest"
        tied = ", with the first of its tied issues" if found.package.pool else ""
        advice = list(sections.advice(found.advice, found.measure, f"advice-{found.measure}"))
        if advice:
            yield aside(f"What follows is about the {subject}{tied}.")
            yield from advice


def _counts(result: Solution, found: Findings | JointFindings) -> str:
    text = f"Packages that pass: {figures.count(found.feasible)}, of any size"
    order = result.parameters.order
    if found.feasible_of_order is None or order is None:
        return f"{text}."
    return f"{text}; {figures.count(found.feasible_of_order)} with {counted(order, 'issue')}."


def _degree_table(result: Solution) -> Table:
    def row(judged: tuple[IssueDegree, ...]) -> Row:
        name = judged[0].issue
        cells: list[Cell] = [issues(name), side(judged[0].rating)]
        return Row([*cells, *(Remarked(degree(each.degree, 4), each.state) for each in judged)])

    headings = ["Issue", "Position", *(found.measure.capitalize() for found in result.findings)]
    return Table("issue-degrees", headings, list(by_issue(result)), row, saved_as="Issues")
