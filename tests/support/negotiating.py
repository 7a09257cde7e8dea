"""The definitions of a negotiation, written out literally, and random score sheets."""

import math
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from itertools import product

import trisect
from trisect import Pick, RedLine, Scores, SheetOption, WalkAway

NEVER = RedLine.NEVER


@dataclass
class Sheet:
    """A deal is a tuple with a Pick for each issue. ``scale`` fixes every best and worst."""

    options: dict  # From Pick to SheetOption.
    weights: dict
    walk_aways: dict = field(default_factory=dict)
    budget: Fraction | None = None
    settled: tuple = ()
    holdouts: int = 0
    essential: tuple = ()
    scale: tuple | None = None

    @cached_property
    def by_issue(self):
        issues = dict.fromkeys(pick.issue for pick in self.options)
        return [[pick for pick in self.options if pick.issue == issue] for issue in issues]

    @cached_property
    def deals(self):
        return list(product(*self.by_issue))

    def score(self, party, pick):
        return self.options[pick].scores.get(party, 0)

    def points(self, party, deal):
        scores = [self.score(party, pick) for pick in deal]
        return None if NEVER in scores else sum(scores)

    def ends(self, party):
        """The worst and the best."""
        scores = [[self.score(party, pick) for pick in picks] for picks in self.by_issue]
        allowed = [[each for each in row if each is not NEVER] or [0] for row in scores]
        return self.scale or (sum(map(min, allowed)), sum(map(max, allowed)))

    def walk_away(self, party):
        given, (worst, best) = self.walk_aways.get(party), self.ends(party)
        return given and (worst + given.value * (best - worst) if given.is_share else given.value)

    def floor(self, party):
        return self.ends(party)[0] if party not in self.walk_aways else self.walk_away(party)

    @cached_property
    def conditions(self):
        """From each one's sentence to its test."""
        found = {f"{pick.quoted} is settled.": lambda d, p=pick: p in d for pick in self.settled}
        for pick, option in self.options.items():
            for party in self.weights:
                if option.scores.get(party) is NEVER:
                    found[f"{pick.quoted} is a red line of {party}."] = lambda d, p=pick: p not in d
            for other in option.excludes:
                sentence = f"{pick.quoted} excludes {other.quoted}."
                found[sentence] = lambda d, p=pick, o=other: not (p in d and o in d)
            for issue in {each.issue for each in option.needs}:
                some = [
                    each for each in self.options if each in option.needs and each.issue == issue
                ]
                sentence = f"{pick.quoted} needs {' or '.join(each.quoted for each in some)}."
                found[sentence] = lambda d, p=pick, s=some: p not in d or any(o in d for o in s)
        if self.budget is not None:
            found[f"The budget is {self.budget}."] = lambda deal: self.cost(deal) <= self.budget
        return found

    def cost(self, deal):
        return sum(self.options[pick].cost or 0 for pick in deal)

    def is_valid(self, deal):
        return all(holds(deal) for holds in self.conditions.values())

    @cached_property
    def valid(self):
        return list(filter(self.is_valid, self.deals))

    def accepts(self, party, deal):
        points = self.points(party, deal)
        return points is not None and (party not in self.walk_aways or points >= self.floor(party))

    def refusers(self, deal):
        return [party for party in self.weights if not self.accepts(party, deal)]

    def passes(self, deal):
        refusers = self.refusers(deal)
        is_backed = len(refusers) <= self.holdouts and not set(refusers) & set(self.essential)
        return self.is_valid(deal) and is_backed

    def burden(self, party, deal):
        best, floor = self.ends(party)[1], self.floor(party)
        if best <= floor:
            return 0
        return self.weights[party] * Fraction(best - self.points(party, deal)) / (best - floor)

    def unfairness(self, deal):
        refusers = self.refusers(deal)
        accepters = [party for party in self.weights if party not in refusers]
        tiers = ([self.burden(party, deal) for party in each] for each in (accepters, refusers))
        return len(refusers), *(sorted(each, reverse=True) for each in tiers)

    def outcome(self, deal):
        return tuple(self.points(party, deal) for party in self.weights)

    @cached_property
    def _outcomes(self):
        return set(map(self.outcome, self.valid))

    def is_undominated(self, deal):
        own = self.outcome(deal)
        return not any(dominates(other, own) for other in self._outcomes)

    def nash_product(self, deal):
        burdened = (party for party in self.weights if self.ends(party)[1] > self.floor(party))
        return math.prod(self.points(party, deal) - self.floor(party) for party in burdened)

    def largest_shortfall(self, deal):
        shortfalls = {
            party: Fraction(self.floor(party) - self.points(party, deal)) / (best - worst)
            for party in self.walk_aways
            for worst, best in [self.ends(party)]
            if best > worst
        }
        others = sorted(each for party, each in shortfalls.items() if party not in self.essential)
        kept = others[: max(len(others) - self.holdouts, 0)]
        kept += [each for party, each in shortfalls.items() if party in self.essential]
        return max(kept, default=0)

    def table(self):
        options = {
            picks[0].issue: [self.options[pick] for pick in picks] for picks in self.by_issue
        }
        scores = Scores(options, self.walk_aways, self.budget)
        return trisect.Situation.of_scores(scores, self.weights, list(self.weights.values()))

    @property
    def keywords(self):
        settle = dict(self.settled)
        return {"settle": settle, "holdouts": self.holdouts, "essential": list(self.essential)}


def dominates(outcome, other):
    """A party that has no points gets more from any deal."""
    pairs = [
        (new, -math.inf if old is None else old) for new, old in zip(outcome, other, strict=True)
    ]
    return all(new >= old for new, old in pairs) and any(new > old for new, old in pairs)


def random_sheet(random):
    """Small, with many ties, and each kind of condition now and then."""
    parties = [f"P{number}" for number in range(random.randint(1, 4))]
    picks = [
        Pick(f"I{issue}", f"o{option}")
        for issue in range(random.randint(1, 4))
        for option in range(random.randint(1, 4))
    ]
    values = random.choice([[0, 1], range(-3, 10), [0, Fraction(1, 2), Fraction(7, 3), 5]])
    indifferent = {
        (party, pick.issue) for party in parties for pick in picks[4:] if random.random() < 0.05
    }
    strictness, has_costs = random.choice([0, 0.05, 0.2]), random.random() < 0.5

    def some_picks():
        return tuple(random.sample(picks, min(random.randint(1, 2), len(picks)))) * (
            random.random() < strictness
        )

    def score():
        return NEVER if random.random() < strictness / 3 else Fraction(random.choice(values))

    options = {
        pick: SheetOption(
            pick.option,
            {party: score() for party in parties if (party, pick.issue) not in indifferent},
            Fraction(random.randint(-1, 6)) if has_costs else None,
            needs=some_picks(),
            excludes=some_picks(),
        )
        for pick in picks
    }
    sheet = Sheet(options, {party: random.choice([0, 1, 1, 2, 3]) for party in parties} | {"P0": 1})
    sheet.budget = Fraction(random.randint(2, 12)) if has_costs else None
    sheet.settled = (random.choice(picks),) * (random.random() < 0.3)
    sheet.holdouts = random.choice([0, 0, 1, 2])
    sheet.essential = tuple(party for party in parties if random.random() < 0.2)
    for party in parties:
        (worst, best), share = sheet.ends(party), Fraction(random.randint(0, 10), 10)
        in_points = WalkAway(Fraction(random.randint(math.floor(worst) - 1, math.ceil(best) + 1)))
        if random.random() < 0.75:
            sheet.walk_aways[party] = random.choice([in_points, WalkAway(share, is_share=True)])
    return sheet
