"""The general layouts: a row per agent, per issue or per rating."""
