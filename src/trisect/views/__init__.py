"""Results as text, JSON and files. Views format numbers; they compute none."""
