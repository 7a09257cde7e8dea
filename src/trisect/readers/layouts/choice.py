"""Which columns of a wide table hold its ratings, given the profile of each."""

from collections.abc import Sequence
from itertools import pairwise

from trisect.base.errors import mention
from trisect.base.names import folded
from trisect.readers import evidence
from trisect.readers.cells import graded_meanings
from trisect.readers.options import Reading
from trisect.readers.profile import Content, Profile
from trisect.readers.refusals import mistyped
from trisect.readers.vocabulary import CellKind
from trisect.table.marks import SEATS, WEIGHT

RANKING = "a ranking"
_MOST_SLIPS = 12
_FEWEST_REMARKS = 2
_FEWEST_CATEGORIES = 3
_SHORTEST_REMARK = 12


def reasons_against(
    profiles: Sequence[Profile], reading: Reading, *, is_export: bool
) -> dict[int, str]:
    """The columns that do not look like issues, each with the reason.

    An issue's column may still hold a stray value, which is refused later. ``is_export`` says
    that a survey tool wrote the table, so that a comma is never a decimal mark.
    """
    reasons = {each.column: why for each in profiles if (why := _plain_reason(each))}
    rest = [each for each in profiles if each.column not in reasons and not each.has_own_scale]
    if any(each.vocabulary.scale for each in rest):
        reasons |= _multiple_choices(rest, is_export=is_export)
    rest = [each for each in rest if each.column not in reasons]
    if beside := _beside_survey(rest):
        reading.notes.append(
            f"Only the columns with agreement wording are issues (see {mention('columns')})."
        )
    reasons |= beside
    clean = [each for each in rest if each.content in (Content.RATINGS, Content.WORDING)]
    if clean:
        reasons |= _other_numbers(rest, clean)
        mixed = [each for each in rest if each.content is Content.MIXED]
        answers = evidence.answers(mixed)
        for each in mixed:
            if _is_other_text(each) or (each not in answers and _only_happens_to_rate(each, clean)):
                reasons[each.column] = "text, of which only some looks like ratings"
    return reasons


def _other_numbers(rest: Sequence[Profile], clean: Sequence[Profile]) -> dict[int, str]:
    """The reasons against rankings, and against numbers that ratings in words outnumber."""
    numeric = [each for each in rest if each.content is Content.NUMBERS]
    reasons = dict.fromkeys(evidence.rankings(numeric), RANKING)
    numeric = [each for each in numeric if each not in reasons]
    if len(numeric) <= len(clean) and not any(each.numbers for each in clean):
        reasons |= dict.fromkeys(numeric, "numbers, beside ratings in words")
    return {each.column: reason for each, reason in reasons.items()}


def _only_happens_to_rate(profile: Profile, clean: Sequence[Profile]) -> bool:
    """Whether its ratings are chance, as NO among countries where the issues write No."""
    words, unknown = profile.having(CellKind.RATING), profile.having(CellKind.OTHER)
    if not profile.is_mostly_unknown or any(map(mistyped, unknown[:_MOST_SLIPS])):
        return False
    used = {text for each in clean for text in each.texts}
    return profile.is_background or (used.isdisjoint(words) and all(map(str.isalpha, words)))


def _plain_reason(profile: Profile) -> str:
    """The reason against a column that needs no look at the others, or nothing."""
    if profile.has_own_scale:
        return ""
    # A column of weights that was passed over may well hold a 1 among its other numbers.
    may_rate = profile.kind & CellKind.RATING and folded(profile.name) not in (WEIGHT, SEATS)
    if profile.kind & CellKind.OTHER and not may_rate:
        return profile.content
    if profile.sheet.questions is None:
        return ""
    # A survey tool writes empty columns of its own, and a column for each box to tick.
    if profile.content is Content.EMPTY:
        return profile.content
    ticks = profile.sample
    return "a box to tick" if len(ticks) == 1 and profile.name.endswith(ticks[0]) else ""


def _multiple_choices(profiles: Sequence[Profile], *, is_export: bool) -> dict[int, str]:
    """The columns in which "1,3" is two choices, since its comma is no decimal mark."""
    listing = {each.column: each.comma_lists for each in profiles if each.comma_lists}
    cells = [cell for cells in listing.values() for cell in cells]
    first = profiles[0]
    if first.vocabulary.decimal == ",":
        return {}
    rise = all(left < right for cell in cells for left, right in pairwise(cell))
    are_halves = all(cell[1:] == [5] for cell in cells)
    are_few = len(listing) < len(profiles) and first.sheet.body.delimiter != ";"
    are_choices = is_export or (rise and are_few and not are_halves)
    return {
        column: Content.CHOICES
        for column, cells in listing.items()
        if are_choices or max(map(len, cells)) > 2
    }


def _beside_survey(profiles: Sequence[Profile]) -> dict[int, str]:
    """The columns without agreement wording, in a survey on five or seven points."""
    if not any(
        each.kind & (CellKind.AGREEMENT if each.vocabulary.points else CellKind.SURVEY)
        for each in profiles
    ):
        return {}
    degrees = graded_meanings(profiles)

    def is_item(profile: Profile) -> bool:
        filled = [meaning for meaning in profile.meanings if meaning.kind is not CellKind.MISSING]
        in_degrees = all(meaning.degree == 0 or meaning in degrees for meaning in filled)
        return bool(profile.kind & CellKind.AGREEMENT or (filled and in_degrees))

    reason = "no agreement wording, unlike other columns"
    return {each.column: reason for each in profiles if not is_item(each)}


def _is_other_text(profile: Profile) -> bool:
    """Whether it holds remarks with a "No" among them, or a scale with one known point."""
    unknown = profile.having(CellKind.OTHER)
    if len(unknown) < 2 * _FEWEST_CATEGORIES and any(map(mistyped, unknown)):
        return False
    is_one_sided = len({meaning.rating for meaning in profile.meanings} - {None}) == 1
    if is_one_sided and profile.is_mostly_unknown and len(unknown) >= _FEWEST_CATEGORIES:
        return True
    remarks = sum(" " in text or len(text.encode()) >= _SHORTEST_REMARK for text in unknown)
    vary = 2 * len(unknown) > profile.rows_with(CellKind.OTHER).sum()
    are_remarks = remarks >= max(_FEWEST_REMARKS, len(unknown) / 2) and vary
    return are_remarks and (is_one_sided or profile.is_mostly_unknown)
