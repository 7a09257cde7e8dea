"""Counting the feasible strategies: exactly where a budget of work allows, and else by bounds.

The problem is #P-hard. Budgets are counts of operations, never times, so that runs repeat.
"""

from trisect.base.count import Count
from trisect.engine.counting.feasible import count_feasible

__all__ = ["Count", "count_feasible"]
