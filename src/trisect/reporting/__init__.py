"""One self-contained page, for the people who must agree."""
