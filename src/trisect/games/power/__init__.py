"""Voting power: each method counts winning sets, and ``indices.py`` turns counts into shares."""
