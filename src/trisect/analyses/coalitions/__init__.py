"""Who should form the clique?"""

from trisect.analyses.coalitions.ranking import Coalition, Ranking, SearchInterrupted, coalitions

__all__ = ["Coalition", "Ranking", "SearchInterrupted", "coalitions"]
