"""Score sheets: one as it is typed, a folder of forms, and the domains of GENIUS."""
