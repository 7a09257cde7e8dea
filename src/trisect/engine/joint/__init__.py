"""Strategies that reach two bounds at once, under two scorings of the same issues."""

from trisect.engine.joint.count import count_joint
from trisect.engine.joint.goal import Goal
from trisect.engine.joint.optimum import JointBest, joint_optimum

__all__ = ["Goal", "JointBest", "count_joint", "joint_optimum"]
