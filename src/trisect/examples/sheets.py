"""The bundled score sheets. The harbour, its parties and all their figures are invented."""

from collections.abc import Sequence
from fractions import Fraction

from trisect.table.scores import Pick, RedLine, Scores, SheetOption, WalkAway
from trisect.table.situation import Situation

_WEIGHTS = {"Dockers": 3, "Operators": 3, "City": 2, "Residents": 1}
_WALK_AWAYS = {"Dockers": 50, "Operators": 50, "City": 65, "Residents": 50}
_BUDGET = 60


def blank() -> Situation:
    """To be filled in."""
    options = tuple(SheetOption(f"Option {number}") for number in range(1, 4))
    scores = Scores({f"Issue {number}": options for number in range(1, 5)})
    return Situation.of_scores(scores, [f"Party {letter}" for letter in "ABC"])


def harbour() -> Situation:
    """An agreement on a port's labour and expansion. Each party's best is 100 points."""
    options = {
        "Wage rise": (
            _option("2%", 8, [0, 25, 10, 0]),
            _option("3%", 14, [18, 14, 8, 0]),
            _option("4%", 20, [30, 0, 0, 0]),
        ),
        "Night work": (
            _option("none", 0, [15, 0, 0, 35]),
            _option("until midnight", 2, [10, 12, 10, 20]),
            _option("all night", 5, [0, 20, 15, None]),
        ),
        "Cranes": (
            _option("manual", 0, [25, 0, 0, 0]),
            _option("remote-controlled", 8, [15, 14, 8, 3]),
            _option("automated", 14, [0, 25, 10, 5], excludes=[Pick("Job guarantee", "5 years")]),
        ),
        "Job guarantee": (
            _option("none", 0, [0, 10, 0, 0]),
            _option("2 years", 4, [12, 7, 10, 3]),
            _option("5 years", 10, [20, 0, 15, 5]),
        ),
        "New quay": (
            _option("none", 0, [0, 0, 0, 20]),
            _option("short", 12, [6, 12, 22, 12]),
            _option("deep-water", 22, [10, 20, 35, 0], needs=[Pick("Freight", "rail link")]),
        ),
        "Freight": (
            _option("through town", 0, [0, 0, 0, 0]),
            _option("bypass", 8, [0, 0, 8, 22]),
            _option("rail link", 16, [0, 0, 15, 35]),
        ),
    }
    walk_aways = {party: WalkAway(Fraction(points)) for party, points in _WALK_AWAYS.items()}
    scores = Scores(options, walk_aways, Fraction(_BUDGET))
    return Situation.of_scores(scores, _WEIGHTS, _WEIGHTS)


def _option(
    name: str,
    cost: int,
    points: Sequence[int | None],
    needs: Sequence[Pick] = (),
    excludes: Sequence[Pick] = (),
) -> SheetOption:
    """None is a red line."""
    scores = (RedLine.NEVER if each is None else Fraction(each) for each in points)
    by_party = dict(zip(_WEIGHTS, scores, strict=True))
    return SheetOption(name, by_party, Fraction(cost), tuple(needs), tuple(excludes))
