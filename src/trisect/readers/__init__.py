"""From a file to a Situation: bytes to a grid of cells, and cells to ratings."""

from trisect.readers.reading import read

__all__ = ["read"]
