"""The simulated wearer and robot, served over device protocols from a process of their own."""

from .launch import Emulator

__all__ = ["Emulator"]
