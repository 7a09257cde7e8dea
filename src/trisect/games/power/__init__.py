"""Voting power: each method counts winning sets, and ``seats.py`` turns counts into shares."""
