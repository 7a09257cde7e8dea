"""From a table of positions or demands to a score sheet that the parties can correct."""
