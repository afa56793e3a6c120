"""Policies for PerceptionAssist-v0."""

from .learner import PushLearner
from .rule import RuleAssist

__all__ = ["PushLearner", "RuleAssist"]
