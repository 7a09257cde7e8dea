"""The conflict degree CA of two agents (Liu, Hu and Lang 2025)."""

from fractions import Fraction

from trisect.measures.agreement import mean_distances
from trisect.ratings import Ratings
from trisect.rationals import Integers


def conflict_degree(
    pair: Ratings, agent_weights: Integers, issue_weights: Integers
) -> Fraction | None:
    """CA_J(p,q): the weighted mean of |r(p,t) - r(q,t)|, times min(θ(p), θ(q)) / (θ(p) + θ(q)).

    The mean is over the issues that both rated, and None where these weigh 0. Two agents that
    both weigh 0 have CA = 0.
    """
    both_rated = pair.mask[:1] & pair.mask[1:]
    [distance] = mean_distances(pair.of_agents(slice(1)), pair.steps[1], both_rated, issue_weights)
    first, second = agent_weights.tolist()
    if distance is None:
        return None
    return distance * Fraction(min(first, second), first + second or 1)
