"""One module per question, each returning a frozen result."""
