"""From ratings and agent weights to a degree per issue. Everything here goes by index."""
