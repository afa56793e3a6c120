"""A testbed for upper-limb exoskeleton control. Importing it registers the Gymnasium environments."""

from gymnasium import register

__version__ = "0.1.0"
__all__ = ["__version__"]

register("exolimb/PowerAssist-v0", entry_point="exolimb.envs.rigs:PowerAssistEnv")
register("exolimb/RemoteElbow-v0", entry_point="exolimb.envs.rigs:RemoteElbowEnv")
register("exolimb/WristTrial-v0", entry_point="exolimb.envs.wrist_trial:WristTrialEnv")
register("exolimb/PerceptionAssist-v0", entry_point="exolimb.envs.perception.env:PerceptionAssistEnv")
