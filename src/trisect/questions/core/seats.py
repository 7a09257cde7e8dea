"""What a clique holds in each chamber, and how that is said."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from trisect.base import figures
from trisect.base.errors import quote
from trisect.base.exact import fraction_text
from trisect.base.rationals import Indices
from trisect.render.result import Json
from trisect.table.marks import SEATS, WEIGHT
from trisect.table.quota import Chamber


class ChamberSize(NamedTuple):
    """A chamber by its column's ``name``, with its ``quota`` out of the ``whole``."""

    name: str
    quota: Fraction
    whole: Fraction

    def to_dict(self) -> Json:
        quota, whole = map(fraction_text, (self.quota, self.whole))
        return {"name": self.name, "quota": quota, "whole": whole}

    def share(self, weight: Fraction) -> str:
        """``66 of the 150 seats``."""
        part, whole = map(figures.weight, (weight, self.whole))
        if self.name == WEIGHT:
            return f"a weight of {part} out of {whole}"
        return f"{part} of the {whole} {SEATS if self.name == SEATS else f'in {quote(self.name)}'}"


def sizes_of(chambers: Sequence[Chamber]) -> tuple[ChamberSize, ...]:
    """Each chamber's name, quota and total weight, without the agents' seats."""
    return tuple(ChamberSize(each.name, each.needed, each.held_by()) for each in chambers)


def held(chambers: Sequence[Chamber], members: Indices) -> tuple[Fraction, ...]:
    """The members' weight in each chamber."""
    return tuple(each.held_by(members) for each in chambers)


def quotas_text(chambers: Sequence[ChamberSize]) -> str:
    """``76 of the 150 seats and 38 of the 74 in 'senate'``."""
    return " and ".join(each.share(each.quota) for each in chambers)
