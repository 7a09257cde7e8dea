"""Strategies that reach two bounds at once, under two scorings of the same issues."""

from trisect.engine.joint.goal import Goal
from trisect.engine.joint.strategies import JointBest, count_joint, joint_optimum

__all__ = ["Goal", "JointBest", "count_joint", "joint_optimum"]
