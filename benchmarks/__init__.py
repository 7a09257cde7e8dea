"""Benchmarks, one module per topic. Run them with ``python -m benchmarks [name filters]``.

To add a topic, add a module here and mark its functions with ``harness.benchmark``. Each takes no
arguments, times its work with ``race``, ``alternate`` or ``measure``, and returns a ``Row`` or a
list of them. ``Row.of`` keeps a run's spread.
"""
