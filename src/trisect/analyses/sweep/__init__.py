"""How much does the answer depend on my thresholds and weights?"""

from trisect.analyses.sweep.grid import Sweep, SweepPoint, sweep
from trisect.analyses.sweep.jitter import Jitter
from trisect.analyses.sweep.stability import Stability

__all__ = ["Jitter", "Stability", "Sweep", "SweepPoint", "sweep"]
