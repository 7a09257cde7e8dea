"""What ``--agent-weights`` and ``--issue-weights`` may name."""

import os
from typing import TypeAlias

import numpy as np

from trisect.names import Directory
from trisect.readers.weight_file import read_weights
from trisect.situation import Situation
from trisect.weights import Weights

WeightSource: TypeAlias = Weights | str | os.PathLike[str]
"""The weights themselves, a two-column file, or ``equal``."""


def reweighted(
    table: Situation, agent_weights: WeightSource | None, issue_weights: WeightSource | None
) -> tuple[Situation, list[str]]:
    """The table with these weights in place of its own, and notes on them."""
    if agent_weights is None and issue_weights is None:
        return table, []
    return table.with_weights(
        _resolved(agent_weights, table.agents, table.agent_directory),
        _resolved(issue_weights, table.issues, table.issue_directory),
    ), []


def _resolved(
    source: WeightSource | None, names: tuple[str, ...], directory: Directory
) -> Weights | None:
    if source is None or not isinstance(source, str | os.PathLike):
        return source
    if source == "equal":
        return np.ones(len(names), dtype=np.int64)
    return read_weights(os.fspath(source), names, directory)
