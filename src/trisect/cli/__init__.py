"""The command line: flags to one call of the library."""

from trisect.cli.app import main

__all__ = ["main"]
