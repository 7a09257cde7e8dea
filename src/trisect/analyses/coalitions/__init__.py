"""Who should form the clique?"""

from trisect.analyses.coalitions.ranking import SearchInterrupted, coalitions
from trisect.analyses.coalitions.result import Coalition, Ranking
from trisect.analyses.coalitions.stability import Leaver, Prospect

__all__ = ["Coalition", "Leaver", "Prospect", "Ranking", "SearchInterrupted", "coalitions"]
