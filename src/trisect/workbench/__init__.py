"""The front end in a browser. It computes nothing but through the public functions."""
