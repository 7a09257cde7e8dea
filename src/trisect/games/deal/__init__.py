"""The fair deal: the least heaviest burden, then the least second heaviest, and so on."""
