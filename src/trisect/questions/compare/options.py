"""The options of ``compare``, which its parts share."""

from typing import Annotated, TypedDict

from trisect.base.exact import Number
from trisect.base.option import Within
from trisect.questions.core.options import Options, PackageKeywords, TableOptions


# fmt: off
class StancesKeywords(TypedDict, total=False):
    stance_share: Annotated[Number | None, Within(
        "Earlier models", "SHARE",
        "How much of an agent's side, or of the package, makes a stance.", "1/2")]
# fmt: on


class CompareOptions(StancesKeywords, Options):
    """Those of ``compare``."""


class SupportOptions(StancesKeywords, TableOptions):
    """Those of the most supported strategy, whose share Python also takes by position."""


class StanceOptions(PackageKeywords, StancesKeywords, TableOptions):
    """Those of the stances after Sun and Lang, two of which Python also takes by position."""
