"""Benchmarks, one module per topic. Run them with ``python -m benchmarks [name filters]``.

A row times a public call, and checks its answer. It sets that call against a peer on the same job,
or shows how it grows, or is a wait that a user feels.

To add a topic, add a module here and mark its functions with ``harness.benchmark``. Each takes no
arguments, times its work with ``race``, ``alternate`` or ``measure``, and returns a ``Row`` or a
list of them. ``Row.of`` keeps a run's spread.
"""
