"""What the analyses share: the options, the study of a clique, and the parts of results."""
