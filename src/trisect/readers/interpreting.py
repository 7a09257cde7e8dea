"""From a grid to its parsed table; or to a refusal, with the likeliest advice that works."""

from dataclasses import replace
from typing import Any, NamedTuple

from trisect.base.errors import Doubt, InputError, mentions_flags
from trisect.base.names import folded
from trisect.base.option import one_or_many
from trisect.readers import evidence
from trisect.readers.grid import Grid
from trisect.readers.header import find_sheet
from trisect.readers.options import Reading
from trisect.readers.parsed import ParsedTable
from trisect.readers.profile import profiles_of, year_of
from trisect.readers.publishers.recognise import read_layout
from trisect.readers.refusals import GuessingError, UnknownValuesError
from trisect.readers.sheet import Sheet
from trisect.readers.vocabulary import Vocabulary
from trisect.table.origin import Role
from trisect.table.ratings import RATINGS

_MOST_ROUNDS = 3


def interpreted(grid: Grid, reading: Reading) -> ParsedTable:
    """The table on a grid, with an account of each column."""
    try:
        sheet, parsed = _read(grid, reading)
    except InputError as error:
        raise _advised(error, grid, reading) from None
    _account_for_the_rest(sheet, parsed)
    parsed.is_in_own_format = sheet.looks_saved or _is_typed_in_own_format(sheet, parsed)
    if not sheet.looks_saved:
        _add_years(parsed)
    return parsed


def _read(grid: Grid, reading: Reading) -> tuple[Sheet, ParsedTable]:
    vocabulary = Vocabulary.of(reading.options)
    sheet = find_sheet(grid, reading, vocabulary)
    return sheet, read_layout(sheet, reading, vocabulary)


def _is_typed_in_own_format(sheet: Sheet, parsed: ParsedTable) -> bool:
    """A corner such as ``party``, trisect's own words for the ratings, and no other columns."""
    own_words = {"", *RATINGS.values(), *map(str, RATINGS)}
    return (
        evidence.term_in(sheet.header[0]) < 0
        and own_words.issuperset(parsed.words)
        and all(each.role in (Role.NAMES, Role.WEIGHTS, Role.ISSUE) for each in parsed.columns)
    )


class _Trial(NamedTuple):
    """Some guesses, and the values that are still unknown with them, if there are any."""

    guesses: tuple[Doubt, ...]
    left: UnknownValuesError | None


def _advised(error: InputError, grid: Grid, reading: Reading) -> InputError:
    """The refusal with advice; or, where values stay unknown even so, with both faults."""
    guesses, left = _tried(error, grid, reading, _MOST_ROUNDS) or _Trial((), None)
    options = {name: value for guess in guesses for name, value in guess.options.items()}
    about = " ".join(guess.about for guess in guesses)
    doubts = [*([Doubt(about, options)] if guesses else []), *(left or error).doubts]
    if not guesses:
        doubts += [each for each in _guesses(error) if not each.options]
    doubts += reading.likeliest_doubts()
    advice = {} if left else options or error.advice
    blamed = left or error
    return InputError(
        blamed.reason, option=blamed.option, advice=advice, cell=blamed.cell, doubts=doubts[:3]
    )


def _guesses(error: InputError) -> list[Doubt]:
    """In the order of their evidence."""
    if isinstance(error, GuessingError):
        return error.guesses
    return [Doubt("It may need other options.", error.advice)] if error.advice else []


def _tried(error: InputError, grid: Grid, reading: Reading, rounds: int) -> _Trial | None:
    """The likeliest guess that leaves no fault but unknown values, with those that it needs."""
    for guess in _guesses(error) if rounds else []:
        if not guess.options:
            continue
        options: Any = {**reading.options, **guess.options}
        if "ignore" in guess.options and (already := reading.options.get("ignore")):
            options["ignore"] = [*one_or_many(already), guess.options["ignore"]]
            # A flag adds to those given, where a keyword takes their place.
            if not mentions_flags():
                guess = replace(guess, options={**guess.options, "ignore": options["ignore"]})
        trial = replace(reading, options=options, notes=[], files=[], doubts=[])
        try:
            _read(grid, trial)
        except InputError as further:
            if rest := _tried(further, grid, trial, rounds - 1):
                return _Trial((guess, *rest.guesses), rest.left)
            cause = further.refusal if isinstance(further, GuessingError) else further
            if isinstance(cause, UnknownValuesError):
                return _Trial((guess,), cause)
        else:
            return _Trial((guess,), None)
    return None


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
