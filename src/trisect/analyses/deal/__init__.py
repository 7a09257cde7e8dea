"""What would be a fair deal on every issue?"""

from trisect.analyses.deal.fair import DealInterrupted, deal
from trisect.analyses.deal.result import Deal, DealMember, DealPosition

__all__ = ["Deal", "DealInterrupted", "DealMember", "DealPosition", "deal"]
