"""One module per publisher of votes, or family of survey tools."""
