"""What ``--agent-weights`` and ``--issue-weights`` may name."""

import os
from dataclasses import replace
from typing import TypeAlias

import numpy as np

from trisect.names import Directory
from trisect.readers.options import ReadOptions
from trisect.readers.reading import reading_of
from trisect.readers.weight_file import read_weights
from trisect.situation import Situation
from trisect.weights import Weights

WeightSource: TypeAlias = Weights | str | os.PathLike[str]
"""The weights themselves, a two-column file, or ``equal``."""


def reweighted(
    table: Situation,
    agent_weights: WeightSource | None,
    issue_weights: WeightSource | None,
    options: ReadOptions,
) -> tuple[Situation, list[str]]:
    """The table with these weights in place of its own, and notes on them."""
    notes: list[str] = []

    def resolved(
        source: WeightSource | None, names: tuple[str, ...], directory: Directory
    ) -> Weights | None:
        if source is None or not isinstance(source, str | os.PathLike):
            return source
        if source == "equal":
            return np.ones(len(names), dtype=np.int64)
        reading = reading_of(source, {"decimal": options.get("decimal")})
        return read_weights(replace(reading, notes=notes), names, directory)

    if agent_weights is not None or issue_weights is not None:
        table = table.with_weights(
            resolved(agent_weights, table.agents, table.agent_directory),
            resolved(issue_weights, table.issues, table.issue_directory),
        )
    return table, notes
