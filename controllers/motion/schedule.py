"""The gain of each phase, and the ramps between them (Villa-Parra et al. 2017)."""

from .phases import MID_STANCE

# Per kilogram: following the knee's moment, following its speed, and without support.
PATTERNS = {"P1": (0.7, 0.2, 0.3, 0.1), "P2": (0.4, 0.7, 0.2, 0.1), "P3": (0.1, 0.1, 0.1, 0.1)}
DESIGN_SHARES = (0.1, 0.2, 0.3, 0.4)
STRIDE_PER_HEIGHT = 0.826


def stride_time_s(height_m: float, speed_m_s: float) -> float:
    return STRIDE_PER_HEIGHT * height_m / speed_m_s


class GainSchedule:
    """A ramp takes half of its phase's design share. A new phase interrupts it, and starts from where it got to."""

    def __init__(self, pattern: str, weight_kg: float, period_s: float, dt: float) -> None:
        self._targets = [weight_kg * gain for gain in PATTERNS[pattern]]
        self._ramp_steps = [max(1.0, period_s * share / 2 / dt) for share in DESIGN_SHARES]
        self._phase, self._gain, self._pace = MID_STANCE, self._targets[MID_STANCE], 0.0

    def step(self, phase: int) -> float:
        gap = self._targets[phase] - self._gain
        if phase != self._phase:
            self._phase, self._pace = phase, abs(gap) / self._ramp_steps[phase]
        self._gain += min(max(gap, -self._pace), self._pace)
        return self._gain
