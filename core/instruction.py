"""What a wearer on hardware is asked to do."""

import sys
from typing import Literal

from pydantic import Field

from .stored import Stored


class Instruction(Stored):
    """`text` is for a person. The path is for a display, or for the emulator's wearer."""

    text: str
    load_kg: float = Field(ge=0)
    times_s: tuple[float, ...]
    angles: dict[str, tuple[float, ...]]
    """For each joint, in rad, one for each time."""
    repeat: bool
    error_rate: float = Field(0.0, ge=0, le=1)
    """The share of the robot's pushes that the wearer is told will be wrong."""


class Prompt(Stored):
    """One line of JSON on the prompt port."""

    version: Literal[1] = 1
    phase: Literal["ready", "go", "rest"]
    within_s: float = Field(0.0, ge=0)
    """For "ready": the time in which to reach the path's start."""
    instruction: Instruction


def tell_wearer(text: str) -> None:
    print(f"Wearer: {text}", file=sys.stderr, flush=True)
