"""What each result says in a terminal, one module per analysis."""
