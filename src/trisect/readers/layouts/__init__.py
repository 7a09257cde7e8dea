"""From a grid of cells to a table. Each publisher's layout has a module."""
