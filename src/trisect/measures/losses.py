"""The two thresholds of a trisection from six losses, after Lang, Miao and Cai 2017."""

from collections.abc import Sequence

from trisect.base.errors import InputError, quote
from trisect.base.exact import Number, number_text, to_fraction
from trisect.base.mentions import mention
from trisect.parameters import Bands


def bands_from_losses(losses: str | Sequence[Number]) -> Bands:
    """β and α from CC, NC, AC, AA, NA, CA. XY is the loss of declaring X when Y holds.

    C is conflict, N neutral and A allied. Not checked against the original paper.

    >>> [str(end) for end in bands_from_losses("0,2,6,0,2,6")]
    ['1/3', '2/3']
    """
    values = losses.split(",") if isinstance(losses, str) else losses
    if not isinstance(values, Sequence) or len(values) != 6:
        raise InputError(
            f"{mention('losses')} takes six numbers, CC,NC,AC,AA,NA,CA, not {quote(losses)}."
        )
    cc, nc, ac, aa, na, ca = (to_fraction(value, mention("losses")) for value in values)
    if not (0 <= cc <= nc <= ac and 0 <= aa <= na <= ca):
        raise InputError(
            f"{mention('losses')} are out of order. A worse mistake cannot cost less: they need "
            "0 ≤ CC ≤ NC ≤ AC and 0 ≤ AA ≤ NA ≤ CA."
        )
    if (ca, nc) == (na, cc) or (na, ac) == (aa, nc):
        raise InputError(
            f"{mention('losses')} give no threshold: two declarations always cost the same."
        )
    bands = Bands((na - aa) / (na - aa + ac - nc), (ca - na) / (ca - na + nc - cc))
    if bands.low > bands.high:
        raise InputError(
            f"{mention('losses')} give β = {number_text(bands.low)} above "
            f"α = {number_text(bands.high)}, so the bands are out of order. "
            "Make staying neutral (NC, NA) cost less."
        )
    return bands
