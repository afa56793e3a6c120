"""The smoothest move from rest to rest."""

from ..jit import kernel
from .vectors import clip


@kernel
def minimum_jerk(time_s: float, duration_s: float) -> tuple[float, float, float]:
    """Position, speed and acceleration of a move from 0 to 1. Before and after it, it stands still."""
    x = clip(time_s / duration_s, 0.0, 1.0)
    speed, acceleration = 30 * (x * (1 - x)) ** 2, 60 * x * (1 - x) * (1 - 2 * x)
    return x**3 * (10 - 15 * x + 6 * x * x), speed / duration_s, acceleration / duration_s**2
