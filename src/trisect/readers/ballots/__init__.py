"""Text formats that list ballots, and have no grid of cells."""
