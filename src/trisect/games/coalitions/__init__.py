"""The search for the coalitions that can agree most."""
