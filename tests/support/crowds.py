"""Crowds with planted groups."""

import numpy as np

import trisect


def planted(sizes, issues=30, noise=0.3, seen=0.7, seed=0):
    """Each group has a line. A share of the ratings is random instead, and some are missing."""
    random, labels = np.random.default_rng(seed), np.repeat(range(len(sizes)), sizes)
    lines = random.choice([-1, 1], (len(sizes), issues))[labels]
    ratings = np.where(
        random.random(lines.shape) < noise, random.integers(-1, 2, lines.shape), lines
    )
    return trisect.Situation(np.where(random.random(lines.shape) < seen, ratings, np.nan)), labels
