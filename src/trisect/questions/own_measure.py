"""The paper's search for strategies, under a measure of the user's own."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import takewhile

from trisect import __version__
from trisect.base.count import Count
from trisect.base.errors import InputError, mention, quote
from trisect.base.exact import Number, to_fraction
from trisect.base.frozen import Deferred, deferring
from trisect.base.names import Directory
from trisect.base.option import checked, to_switch
from trisect.base.rationals import Indices, Rationals
from trisect.engine.counting import count_feasible
from trisect.engine.optimum import Ties, largest_feasible, optimum
from trisect.engine.problem import Problem
from trisect.engine.ranking import best_first
from trisect.parameters import Parameters
from trisect.questions.core.options import Options
from trisect.questions.core.results import Optimum, Strategy, json_fields
from trisect.render.result import Json
from trisect.table.roster import Weights, to_weights


@dataclass(frozen=True, eq=False)
class _Search:
    """The user's degrees as the engine's problem, with the names to turn its answers back.

    The engine wants high scores within [-1, 1], so a degree is a score times ``scale``.
    """

    issues: tuple[str, ...]
    problem: Problem
    bound: Fraction
    scale: Fraction

    def names(self, issues: Indices) -> tuple[str, ...]:
        return tuple(self.issues[at] for at in issues.tolist())

    def named(self, ties: Ties | None) -> Optimum | None:
        if ties is None:
            return None
        issues, always, pool = map(self.names, (ties.issues, ties.always, ties.pool))
        return Optimum(issues, ties.score * self.scale, ties.count, always, pool, ties.choose)

    def passing(self, ties: Ties | None) -> Optimum | None:
        return self.named(ties) if ties and ties.score >= self.bound else None


@deferring("feasible", "feasible_of_order")
@dataclass(frozen=True)
class Optimisation:
    """The answer of ``optimise``, whose fields mean what those of ``Findings`` do.

    The counts are computed when they are first read.
    """

    threshold: Fraction
    min_order: int
    order: int | None
    feasible: Count
    feasible_of_order: Count | None
    optimal: Optimum | None
    optimal_of_order: Optimum | None
    largest: Optimum | None
    nearest: Optimum | None
    _search: _Search = field(repr=False, compare=False)

    def strategies(self) -> Iterator[Strategy]:
        """The feasible strategies, best first and one at a time; of the ``order``, if given."""
        search = self._search
        ranked = best_first(search.problem, self.order)
        for found in takewhile(lambda each: each.score >= search.bound, ranked):
            yield Strategy(search.names(found.issues), found.score * search.scale)

    def to_dict(self) -> Json:
        asked = json_fields(self, "threshold", "min_order", "order")
        counts = json_fields(self, "feasible", "feasible_of_order")
        optima = json_fields(self, "optimal", "optimal_of_order", "largest", "nearest")
        return {"version": __version__, **asked, **counts, **optima}


def optimise(
    degrees: Mapping[str, Number],
    weights: Weights | None = None,
    *,
    threshold: Number,
    higher_is_better: bool = True,
    min_issue_share: Number | None = None,
    order: int | None = None,
) -> Optimisation:
    """Find the feasible and optimal strategies for any degree per issue, on any scale.

    A strategy's degree is the mean of its issues' degrees by ``weights``, which are equal unless
    given. It is feasible if that reaches the ``threshold``. An optimum covers ``min_issue_share``
    of the issues: by default half, or less if ``order`` asks for fewer. All is exact, ties too, and
    a float means the decimal that it prints as. A count may be a pair of proven bounds.

    >>> found = optimise({"Tax": 0.9, "Rail": 0.6, "Farms": 0.2}, [1, 2, 1], threshold=0.5)
    >>> found.optimal.issues, found.optimal.degree, found.feasible.low
    (('Tax', 'Rail'), Fraction(7, 10), 5)
    """
    least = to_fraction(threshold, mention("threshold"))
    sign = 1 if to_switch(higher_is_better, mention("higher_is_better")) else -1
    search = _search_of(degrees, weights, least, sign)
    parameters = Parameters.read(
        checked({"min_issue_share": min_issue_share, "order": order}, Options)
    )
    problem, order, size = search.problem, parameters.order, len(search.issues)
    if order and order > size:
        raise InputError(f"{mention('order')} must be from 1 to {size:,}, not {order:,}.")
    min_order = parameters.min_order(size)
    of_any_order = optimum(problem, min_order, or_more=True)
    of_order = optimum(problem, order) if order and order >= min_order else None
    asked = of_order if order else of_any_order

    def count(order: int | None) -> Count:
        return Deferred(count_feasible, problem, search.bound, order).as_field()

    return Optimisation(
        threshold=least,
        min_order=min_order,
        order=order,
        feasible=count(None),
        feasible_of_order=count(order) if order else None,
        optimal=search.passing(of_any_order),
        optimal_of_order=search.passing(of_order),
        largest=search.named(largest_feasible(problem, search.bound)),
        nearest=None if search.passing(asked) else search.named(asked),
        _search=search,
    )


def _search_of(
    degrees: Mapping[str, Number], weights: Weights | None, threshold: Fraction, sign: int
) -> _Search:
    if not hasattr(degrees, "items") or not len(degrees):
        raise InputError(f"The degrees must map each issue to a number, not {quote(degrees)}.")
    exact = {
        str(name): to_fraction(each, f"The degree of {quote(name)}")
        for name, each in degrees.items()
    }
    if len(exact) < len(degrees):
        raise InputError("Each issue of the degrees needs a name of its own.")
    units = to_weights(weights, Directory(list(exact), "issue")).numerators
    if not units.any():
        raise InputError("Every issue weighs 0, so no strategy has a degree.")
    scale = sign * max(Fraction(1), *map(abs, (threshold, *exact.values())))
    problem = Problem.of(Rationals.of(each / scale for each in exact.values()), units)
    return _Search(tuple(exact), problem, threshold / scale, scale)
