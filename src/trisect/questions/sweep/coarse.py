"""Which positions rest on how strongly the members feel, and not only on their sides."""

from dataclasses import dataclass

import numpy as np

from trisect.measures.consistency import overall_ratings
from trisect.measures.tally import Tally
from trisect.questions.core.naming import issue_names
from trisect.questions.core.study import Study
from trisect.render.result import Json


@dataclass(frozen=True)
class CoarseChange:
    """An issue on which R is ``rating``, but ``coarse_rating`` if each rating is just its sign."""

    issue: str
    rating: int
    coarse_rating: int

    def to_dict(self) -> Json:
        return dict(vars(self))


class CoarseForm:
    """A clique's ratings by their signs. Their sums serve every point of a sweep."""

    def __init__(self, study: Study) -> None:
        self._tally = Tally(study.tally.ratings.coarse(), study.tally.weights)

    def changes(self, study: Study) -> tuple[CoarseChange, ...]:
        """The positions that differ under the margins of this variant of the study."""
        parameters = study.parameters
        coarse = overall_ratings(self._tally, parameters.support_margin, parameters.oppose_margin)
        changed = np.flatnonzero(coarse != study.ratings)
        return tuple(
            CoarseChange(name, int(study.ratings[at]), int(coarse[at]))
            for name, at in zip(issue_names(study, changed), changed, strict=True)
        )
