"""The strategy engine. It sees a score and a weight per issue, and nothing of agents."""
