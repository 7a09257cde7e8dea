"""The Situation and its parts."""
