"""How much of a full rating each degree of wording is: "somewhat agree", "agree", "strongly"."""

from collections.abc import Sequence
from fractions import Fraction
from typing import TypeAlias

from trisect.base.errors import InputError
from trisect.base.mentions import mention
from trisect.readers.options import Reading
from trisect.readers.profile import Profile
from trisect.readers.vocabulary import AUTO, CellKind, Meaning
from trisect.table.rating_words import MILD, NO_DEGREE_WORD, PLAIN, STRENGTH_OF_DEGREE, STRONG

Sizes: TypeAlias = dict[Meaning, Fraction]
"""The share of a full rating that each meaning is. Any other is full."""


def graded_meanings(profiles: Sequence[Profile]) -> set[Meaning]:
    """A bare "support" may be a plain vote. It is a degree where a column has "strongly" too."""
    return {
        meaning
        for profile in profiles
        for meaning in profile.meanings
        if meaning.rating
        and meaning.degree
        and (meaning.kind & CellKind.AGREEMENT or _has_degree_words(profile))
    }


def sizes_of(profiles: Sequence[Profile], points: str | None, reading: Reading) -> list[Sizes]:
    """The sizes for each column: the same for all, unless each goes by its own wording."""
    if points is None:
        if any(map(_has_degree_words, profiles)):
            reading.notes.append(
                "Agreement wording was folded to for, neutral and against. "
                f"Keep its strength with {mention('graded', AUTO)}, or 5 or 7."
            )
        return [{}] * len(profiles)
    if points == AUTO:
        return [_sizes([profile], None, reading) for profile in profiles]
    return [_sizes(profiles, int(points) // 2, reading)] * len(profiles)


def _sizes(profiles: Sequence[Profile], steps: int | None, reading: Reading) -> Sizes:
    """``steps`` is how many degrees each side has, if the user has said."""
    degree_of = {meaning: meaning.degree or 0 for meaning in graded_meanings(profiles)}
    degrees = sorted(set(degree_of.values()))
    if steps in (None, len(degrees)) and any(map(_parts_close_degrees, profiles)):
        size = {degree: Fraction(rank, len(degrees)) for rank, degree in enumerate(degrees, 1)}
        return {meaning: size[degree] for meaning, degree in degree_of.items()}
    strengths = {STRENGTH_OF_DEGREE[degree] for degree in degrees}
    if steps == 2 and len(strengths) == 3:
        reason = "it has three strengths of agreement, so seven points."
        raise InputError(f"{reading.source}: {reason}", advice={"graded": 7})
    if steps == 3 or len(strengths) == 3:
        size = {strength: Fraction(strength, STRONG) for strength in strengths}
    else:
        # Five-point scales pair "agree" with "strongly agree" or with "somewhat agree".
        plain = Fraction(1) if MILD in strengths else Fraction(1, 2)
        size = {MILD: Fraction(1, 2), PLAIN: plain, STRONG: Fraction(1)}
    return {meaning: size[STRENGTH_OF_DEGREE[degree]] for meaning, degree in degree_of.items()}


def _parts_close_degrees(profile: Profile) -> bool:
    """Whether a column offers two degrees of one strength on one side, and so tells them apart."""
    offered = {(each.rating, each.degree) for each in profile.meanings if each.degree}
    return len({(side, STRENGTH_OF_DEGREE[degree]) for side, degree in offered}) < len(offered)


def _has_degree_words(profile: Profile) -> bool:
    return any(each.degree not in (None, 0, NO_DEGREE_WORD) for each in profile.meanings)
