"""Several score sheets of one agenda, such as the parties' returned forms, joined into one."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import TypeAlias

from trisect.base.errors import quote
from trisect.base.exact import number_text
from trisect.base.names import folded
from trisect.base.phrases import listed
from trisect.readers.grid import Grid
from trisect.readers.numbers import NumberStyle
from trisect.readers.options import Reading
from trisect.readers.score_sheets.columns import party_name
from trisect.readers.score_sheets.contents import SheetContents, check_size
from trisect.readers.score_sheets.recognise import PARTIES_SHEET
from trisect.readers.score_sheets.typed import contents_of
from trisect.readers.sheet import headed
from trisect.table.marks import WEIGHT
from trisect.table.scores import Pick, Scores, SheetOption

_Key: TypeAlias = tuple[str, str]


@dataclass(frozen=True)
class Form:
    """One file, by its quoted ``name``. ``everyone`` is its list of parties, if it has one."""

    name: str
    contents: SheetContents
    everyone: dict[str, Fraction]
    options: dict[_Key, SheetOption]

    @classmethod
    def of(cls, name: str, grid: Grid, top: int, reading: Reading) -> "Form":
        """The form on a grid whose header is in row ``top``."""
        contents = contents_of(grid, top, reading)
        options = {_key(Pick(issue, each.name)): each for issue, each in contents.scores.rows()}
        parties = reading.sheets.get(PARTIES_SHEET)
        return cls(quote(name), contents, _everyone(parties, reading) if parties else {}, options)


def joined(forms: Sequence[Form], reading: Reading) -> SheetContents:
    """The first form's agenda, with the scores of all."""
    first = forms[0]
    listing = next((form for form in forms if form.everyone), first)
    for form in forms:
        if difference := next(_agenda_differences(first, form), None):
            raise reading.error(f"the agendas of {first.name} and {form.name} differ: {difference}")
        if difference := next(_party_differences(listing, form), None):
            raise reading.error(
                f"the lists of parties in {listing.name} and {form.name} differ: {difference}"
            )
    answers = _answers(forms, listing, reading)
    own = {party: form.contents.weights[header] for party, (form, header) in answers.items()}
    weights = listing.everyone or own
    check_size(reading, parties=len(weights))
    reading.notes.extend(
        f"The weight of {quote(party)} is {number_text(weights[party])}, as in the list of "
        f"parties, and not {number_text(own[party])}, as in {form.name}."
        for party, (form, _) in answers.items()
        if own[party] != weights[party]
    )
    if absent := [quote(party) for party in weights if party not in answers]:
        reading.notes.append(f"Not answered, with no form in the folder: {listed(absent, 10)}.")
    in_order = {party: answers[party] for party in weights if party in answers}
    scores = _scores(first.contents.scores, in_order)
    if blank := [quote(party) for party in in_order if not scores.has_answered(party)]:
        reading.notes.append(f"Not answered, with no score in the form: {listed(blank, 10)}.")
    return SheetContents(scores, weights)


def _everyone(grid: Grid, reading: Reading) -> dict[str, Fraction]:
    """The weight of each party on the worksheet of parties, or nothing if it holds other things."""
    sheet = headed(grid) if grid.height else None
    if sheet is None or not sheet.has("party", WEIGHT):
        return {}
    check_size(reading, parties=sheet.body.height)
    names, texts = list(map(party_name, sheet.texts("party"))), sheet.texts(WEIGHT)
    for row, name in enumerate(names):
        if not name or folded(name) in map(folded, names[:row]):
            raise sheet.place(row, sheet.at("party")).refusal("a party needs a name of its own.")
    style = NumberStyle.of(grid, texts, reading)
    weights = style.weights(texts, lambda row: sheet.place(row, sheet.at(WEIGHT)))
    return dict(zip(names, weights, strict=True))


def _answers(forms: Sequence[Form], listing: Form, reading: Reading) -> dict[str, tuple[Form, str]]:
    """Each party's form, and the header of its column there."""
    spelt = {folded(party): party for party in listing.everyone}
    answers: dict[str, tuple[Form, str]] = {}
    for form in forms:
        for header in form.contents.weights:
            if listing.everyone and folded(header) not in spelt:
                raise reading.error(
                    f"{form.name} has a column {quote(header)}, which is not in the list of "
                    f"parties: {listed([*map(quote, listing.everyone)])}. Rename or remove it."
                )
            party = spelt.setdefault(folded(header), header)
            if party in answers:
                raise reading.error(
                    f"{answers[party][0].name} and {form.name} both have a column for "
                    f"{quote(party)}. Keep one of them."
                )
            answers[party] = form, header
    return answers


def _scores(agenda: Scores, answers: Mapping[str, tuple[Form, str]]) -> Scores:
    """The agenda, with each party's scores and walk-away point from its own form."""
    gaps: dict[_Key, str] = {}
    walk_aways = {}
    for party, (form, header) in answers.items():
        own = form.contents.scores
        if header in own.walk_aways:
            walk_aways[party] = own.walk_aways[header]
        for issue, option in own.gaps(header):
            gaps.setdefault(_key(Pick(issue, option.name)), option.place)

    def scored(issue: str, option: SheetOption) -> SheetOption:
        key = _key(Pick(issue, option.name))
        scores = {
            party: form.options[key].scores[header]
            for party, (form, header) in answers.items()
            if header in form.options[key].scores
        }
        # A deal's refusal of an empty cell must name the form that has it.
        return replace(option, scores=scores, place=gaps.get(key, option.place))

    options = {
        issue: tuple(scored(issue, option) for option in its)
        for issue, its in agenda.options.items()
    }
    return Scores(options, walk_aways, agenda.budget)


def _agenda_differences(one: Form, other: Form) -> Iterator[str]:
    """A sentence for each difference between two agendas, apart from order and letter case."""
    for having, lacking in (one, other), (other, one):
        issues = {issue for issue, _ in lacking.options}
        for issue, option in having.contents.scores.rows():
            if folded(issue) not in issues:
                yield f"only {having.name} has the issue {quote(issue)}."
            elif _key(pick := Pick(issue, option.name)) not in lacking.options:
                yield f"only {having.name} has the option {quote(pick)}."
    for issue, own in one.contents.scores.rows():
        pick = Pick(issue, own.name)
        its = other.options[_key(pick)]
        if (own.cost or 0) != (its.cost or 0):
            yield f"the cost of {quote(pick)} is {_contrasted(own.cost, its.cost)}."
        for verb, first, second in (
            ("needs", own.needs, its.needs),
            ("excludes", own.excludes, its.excludes),
        ):
            if set(map(_key, first)) != set(map(_key, second)):
                yield (
                    f"{quote(pick)} {verb} {_rule_text(first)} in the first, "
                    f"and {_rule_text(second)} in the second."
                )
    budgets = one.contents.scores.budget, other.contents.scores.budget
    if budgets[0] != budgets[1]:
        yield f"the budget is {_contrasted(*budgets)}."


def _party_differences(one: Form, other: Form) -> Iterator[str]:
    if other.everyone:
        for party in one.everyone | other.everyone:
            weights = one.everyone.get(party), other.everyone.get(party)
            if None in weights:
                yield f"only {(other if weights[0] is None else one).name} has {quote(party)}."
            elif weights[0] != weights[1]:
                yield f"the weight of {quote(party)} is {_contrasted(*weights)}."


def _rule_text(rule: Sequence[Pick]) -> str:
    return quote("; ".join(map(str, rule))) if rule else "nothing"


def _contrasted(*numbers: Fraction | None) -> str:
    first, second = ("empty" if number is None else number_text(number) for number in numbers)
    return f"{first} in the first, and {second} in the second"


def _key(pick: Pick) -> _Key:
    return folded(pick.issue), folded(pick.option)
