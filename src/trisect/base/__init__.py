"""Errors, exact numbers, names and English phrases. Nothing here knows of conflicts."""
