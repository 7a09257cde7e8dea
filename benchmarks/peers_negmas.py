"""The efficient deals and the Nash deal of GENIUS domains, beside negmas."""

from typing import Any

import numpy as np

import trisect
from benchmarks.harness import Row, benchmark, data_file, peer, race


def _ufuns(table: trisect.Situation) -> list[Any]:
    """The same points for negmas, whose own reader omits GENIUS's division by the greatest."""
    negmas, options = peer("negmas"), table.scores.options
    walk_aways = table.scores.walk_aways
    issues = [negmas.make_issue([each.name for each in its], name) for name, its in options.items()]
    return [
        negmas.LinearAdditiveUtilityFunction(
            [{each.name: float(each.scores[party]) for each in its} for its in options.values()],
            [1.0] * len(issues),
            issues=issues,
            reserved_value=float(walk_aways[party].value) if party in walk_aways else 0.0,
        )
        for party in table.agents
    ]


def _nash_points(deal: trisect.Deal) -> list[float]:
    return [float(each.points) for each in deal.nash.members]


def _nash_among(points: Any, ufuns: list[Any]) -> list[float]:
    gains = np.maximum(np.array(points) - [ufun.reserved_value for ufun in ufuns], 0)
    return points[gains.prod(axis=1).argmax()]


def _against_the_listing(domain: str) -> Row:
    table = trisect.read(data_file(f"genius/{domain}"))
    ufuns, calc_scenario_stats = _ufuns(table), peer("negmas.preferences.ops").calc_scenario_stats

    def agree(deal: trisect.Deal, stats: Any) -> bool:
        is_as_large = deal.deals.efficient == len(stats.pareto_outcomes)
        # Its own Nash point differs on parsCat, so ours is held to its frontier.
        return is_as_large and np.allclose(
            _nash_points(deal), _nash_among(stats.pareto_utils, ufuns)
        )

    return race(
        f"the efficient deals and the Nash deal of {domain}",
        lambda: trisect.deal(table),
        "negmas's `calc_scenario_stats`",
        lambda: calc_scenario_stats(ufuns),
        agree=agree,
        min_ratio=100,
        rounds=1,
    )


def _against_the_sampler(domain: str) -> Row:
    table = trisect.read(data_file(f"genius/{domain}"))
    ufuns = _ufuns(table)
    sampling = peer("negmas.preferences.pareto_sampler.mobanos")

    def nash_by_mobanos() -> list[float]:
        sampler = sampling.MOBANOSParetoSampler()
        sampler.init(*ufuns)
        points = [[ufun(each) for ufun in ufuns] for each in sampler.pareto_outcomes()]
        return _nash_among(points, ufuns)

    return race(
        f"the efficient deals and the Nash deal of {domain}, with the counts and the fair deal",
        lambda: trisect.deal(table),
        "negmas's MOBANOS sampler",
        nash_by_mobanos,
        agree=lambda deal, points: np.allclose(_nash_points(deal), points),
    )


@benchmark
def pars_cat() -> Row:
    return _against_the_listing("parsCat")


@benchmark
def energy() -> Row:
    return _against_the_listing("Energy")


@benchmark
def two_parties() -> list[Row]:
    return [_against_the_sampler("Energy"), _against_the_sampler("AMPOvsCity")]
