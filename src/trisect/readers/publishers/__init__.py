"""One module per publisher of votes or surveys."""
