"""Results as tables of data, and those tables in the formats that people file away."""
