"""What ``--agent-weights`` and ``--issue-weights`` may name."""

import os
from collections.abc import Set
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import IO, Any, TypeAlias, cast

import numpy as np

from trisect.base.errors import InputError
from trisect.base.mentions import mention
from trisect.base.names import Directory
from trisect.readers.comparisons import read_comparisons
from trisect.readers.options import Reading, ReadOptions
from trisect.readers.sources import is_file, reading_of
from trisect.readers.weight_file import read_weights
from trisect.table.situation import Situation
from trisect.table.weights import Weights
from trisect.weighting import from_ratings
from trisect.weighting.ahp import ahp_note, ahp_weights

WeightSource: TypeAlias = Weights | str | os.PathLike[str] | IO[Any]
"""Weights, a two-column file, ``equal``, ``ahp:FILE``, ``entropy`` or ``max-deviation``."""

AHP = "ahp:"
_FROM_RATINGS = {
    "entropy": (from_ratings.entropy_weights, from_ratings.ENTROPY_NOTE),
    "max-deviation": (from_ratings.deviation_weights, from_ratings.DEVIATION_NOTE),
}


def reweighted(
    table: Situation,
    agent_weights: WeightSource | None,
    issue_weights: WeightSource | None,
    options: ReadOptions,
) -> tuple[Situation, list[str]]:
    """The table with these weights in place of its own, and notes on them."""
    if agent_weights is None and issue_weights is None:
        return table, []
    if isinstance(agent_weights, str) and agent_weights in _FROM_RATINGS:
        raise InputError(
            f"{mention('agent_weights')}: {agent_weights} gives weights to issues only."
        )
    sources = _Sources({"decimal": options.get("decimal"), "encoding": options.get("encoding")})
    if isinstance(issue_weights, str) and issue_weights in _FROM_RATINGS:
        derive, note = _FROM_RATINGS[issue_weights]
        issue_weights = derive(table.ratings)
        sources.notes.append(note)
    table = table.with_weights(
        sources.weights(agent_weights, table.agent_directory, table.origin.dropped_agents),
        sources.weights(issue_weights, table.issue_directory, table.origin.dropped_issues),
        files=sources.files,
    )
    return table, sources.notes


@dataclass
class _Sources:
    """Reads weights from wherever they are, and keeps the notes and files that this gives."""

    options: ReadOptions
    notes: list[str] = field(default_factory=list)
    files: list[Path] = field(default_factory=list)

    def weights(
        self, source: WeightSource | None, directory: Directory, dropped: Set[str]
    ) -> Weights | None:
        if not is_file(source):
            return cast("Weights | None", source)
        if source == "equal":
            return np.ones(len(directory.names), dtype=np.int64)
        if isinstance(source, str) and source.startswith(AHP):
            reading = self._reading(source.removeprefix(AHP))
            weights, ratio = ahp_weights(read_comparisons(reading, directory))
            self.notes.append(ahp_note(reading.source, ratio))
            return weights
        return read_weights(self._reading(source), directory, dropped)

    def _reading(self, path: object) -> Reading:
        return replace(reading_of(path, self.options), notes=self.notes, files=self.files)
