"""Judges: from the wearer's EMG and EEG, was a push wrong?"""

from .epochs import Epoch, EpochRecorder
from .judge import Judge
from .published import EegJudge, VotingJudge

__all__ = ["EegJudge", "Epoch", "EpochRecorder", "Judge", "VotingJudge"]
