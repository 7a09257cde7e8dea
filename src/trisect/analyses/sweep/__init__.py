"""How much does the answer depend on my thresholds and weights?"""

from trisect.analyses.sweep.coarse import CoarseChange
from trisect.analyses.sweep.grid import sweep
from trisect.analyses.sweep.jitter import Jitter
from trisect.analyses.sweep.points import SweepPoint
from trisect.analyses.sweep.result import Sweep
from trisect.analyses.sweep.stability import Stability

__all__ = ["CoarseChange", "Jitter", "Stability", "Sweep", "SweepPoint", "sweep"]
