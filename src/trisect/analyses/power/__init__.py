"""Who has the power?"""

from trisect.analyses.power.result import AgentPower, PowerAtThreshold, VotingPower
from trisect.analyses.power.shares import power, power_in

__all__ = ["AgentPower", "PowerAtThreshold", "VotingPower", "power", "power_in"]
