"""From a grid to its parsed table; or to a refusal, with advice that is known to work."""

from dataclasses import replace
from typing import Any

from trisect.base.errors import InputError, mentions_flags
from trisect.base.names import folded
from trisect.base.option import one_or_many
from trisect.readers.grid import Grid
from trisect.readers.header import find_sheet
from trisect.readers.options import Reading
from trisect.readers.parsed import ParsedTable
from trisect.readers.profile import profiles_of, year_of
from trisect.readers.publishers.recognise import read_layout
from trisect.readers.refusals import ShapeError
from trisect.readers.sheet import Sheet
from trisect.readers.vocabulary import Vocabulary
from trisect.table.origin import Role

_MOST_ROUNDS = 3


def interpreted(grid: Grid, reading: Reading) -> ParsedTable:
    """The table on a grid, with an account of each column."""
    try:
        sheet, parsed = _read(grid, reading)
    except InputError as error:
        advice = _mending(error, grid, reading, _MOST_ROUNDS)
        raise InputError(error.reason, option=error.option, advice=advice or error.advice) from None
    _account_for_the_rest(sheet, parsed)
    if not sheet.looks_saved:
        _add_years(parsed)
    return parsed


def _read(grid: Grid, reading: Reading) -> tuple[Sheet, ParsedTable]:
    vocabulary = Vocabulary.of(reading.options)
    sheet = find_sheet(grid, reading, vocabulary)
    return sheet, read_layout(sheet, reading, vocabulary)


def _mending(error: InputError, grid: Grid, reading: Reading, rounds: int) -> dict[str, Any]:
    """All the options to add so that the grid reads, or none if no guess leads there."""
    guesses: list[Any] = error.guesses if isinstance(error, ShapeError) else [error.advice]
    for guess in filter(None, guesses if rounds else []):
        options: Any = {**reading.options, **guess}
        if "ignore" in guess and (already := reading.options.get("ignore")):
            options["ignore"] = [*one_or_many(already), guess["ignore"]]
            # A flag adds to those given, where a keyword takes their place.
            guess = guess if mentions_flags() else guess | {"ignore": options["ignore"]}
        trial = replace(reading, options=options, notes=[], files=[])
        try:
            _read(grid, trial)
        except InputError as further:
            if rest := _mending(further, grid, trial, rounds - 1):
                return {**guess, **rest}
        else:
            return dict(guess)
    return {}


def _account_for_the_rest(sheet: Sheet, parsed: ParsedTable) -> None:
    """Describe the columns that the layout did not, by where they ended up in the table."""
    described = {column.number for column in parsed.columns}
    rest = sheet.with_columns(
        at for at in range(sheet.body.width) if sheet.number(at) not in described
    )
    aside = set(map(folded, parsed.set_aside))
    for profile in profiles_of(rest, Vocabulary()):
        role, reason = Role.LAYOUT, f"read by the rules of {parsed.layout}"
        if profile.name in parsed.agents.attributes:
            role, reason = Role.ATTRIBUTE, "says one thing of each agent"
        elif profile.name in parsed.issues.attributes:
            role, reason = Role.ISSUE_ATTRIBUTE, "says one thing of each issue"
        elif folded(profile.name) in aside:
            role, reason = Role.SET_ASIDE, "not needed for the ratings"
        parsed.columns.append(profile.described(role, reason))
    parsed.columns.sort()


def _add_years(parsed: ParsedTable) -> None:
    """Issues that have a date also get a year, which is easier to choose them by."""
    attributes = parsed.issues.attributes
    if "year" in map(folded, attributes):
        return
    dates = next((each for name, each in attributes.items() if folded(name) == "date"), ())
    if any(years := list(map(year_of, dates))):
        attributes["year"] = years
