"""Devices and replay as back ends. docs/hardware.md describes the rig file, the safety rules and writing a driver."""

from .drivers.protocols import Drives, Feedback, Source

__all__ = ["Drives", "Feedback", "Source"]
