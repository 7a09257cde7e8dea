"""Weights from somewhere other than the table."""

from trisect.weighting.choice import WeightSource, reweighted

__all__ = ["WeightSource", "reweighted"]
