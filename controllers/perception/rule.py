"""The baseline that an engineer would write without knowing the wearer."""

import numpy as np

from .situation import Situation, TimedPushes

POST_IN_THE_WAY_M, OFF_TARGET_M = 0.05, 0.035


class RuleAssist(TimedPushes):
    """Pushes away from a post in the way, and toward the nearest object if the hand settles beside it."""

    def _choose(self, situation: Situation) -> float:
        if situation.moment == "early":
            return -float(np.sign(situation.post)) * (abs(situation.post) < POST_IN_THE_WAY_M)
        nearest = float(situation.objects[np.argmin(np.abs(situation.objects))])
        return float(np.sign(nearest)) * (abs(nearest) > OFF_TARGET_M)
