"""Blocks, and how each is drawn: on a terminal, as HTML, in a file or as a chart."""
