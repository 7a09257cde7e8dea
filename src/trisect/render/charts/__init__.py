"""Matplotlib charts. Colour is never the only signal, and no name is read as mathematics."""
