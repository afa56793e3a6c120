"""Reaches and grasps that a depth camera plans, and that the wearer chooses by gaze or corrects by EMG."""

from ...core.depth import DepthFrame
from .commands import CommandDecoder, Thresholds
from .emg_grasp import EmgGrasp
from .gaze_reach import GazeReach
from .grasp_plan import Grasp, plan_grasp
from .pose import estimate_pose
from .registration import calibrate_camera

__all__ = [
    "CommandDecoder",
    "DepthFrame",
    "EmgGrasp",
    "GazeReach",
    "Grasp",
    "Thresholds",
    "calibrate_camera",
    "estimate_pose",
    "plan_grasp",
]
