"""The elbow angle from the biceps' integrated EMG and RMS (Khougali 2015)."""

import numpy as np
from numpy.typing import ArrayLike

from ...core.arrays import Array
from ...core.errors import InputError, check_range
from ...signals import MovingRms, emg_filter
from ...signals.blocks import copy_block
from ...signals.spectra import band_pass
from .mamdani import BANDS, PRINTED, centre_of_area, fit_rules, strengths

# Assumed. Over equal windows the two inputs would be in proportion, and only three of the nine rules would fire.
IEMG_WINDOW_S, RMS_WINDOW_S, STEP_S = 1.0, 0.25, 0.02
_OUTSIDE_ANY_ELBOW_RAD = np.pi


class FuzzyAngle:
    """EMG is samples x channels, all from elbow flexors, which are pooled. Angles are in radians."""

    def __init__(
        self,
        rate: float,
        channels: int = 1,
        *,
        mains_hz: float | None = 50.0,
        iemg_window_s: float = IEMG_WINDOW_S,
        rms_window_s: float = RMS_WINDOW_S,
    ) -> None:
        self._rate, self._channels, self._mains_hz = rate, channels, mains_hz
        self._windows_s = (
            check_range("iemg_window_s", iemg_window_s, STEP_S, 10),
            check_range("rms_window_s", rms_window_s, STEP_S, 10),
        )
        self.reset()
        self._step, self._maximum, self._rules = round(STEP_S * rate), np.ones(channels), PRINTED
        self._span: tuple[Array, Array] | None = None
        self._normalised = False

    @property
    def rules(self) -> list[list[str]]:
        """The band of each rule. Rows are small, medium and large IEMG; columns the same of RMS."""
        return [[BANDS[band] for band in row] for row in self._rules]

    def set_maximum(self, emg: ArrayLike) -> None:
        """Normalises each channel to this held maximal effort. Repeat it whenever electrodes are placed anew."""
        if self._span and not self._normalised:
            raise InputError("These rules were fitted in volts. Call set_maximum() before fit().")
        maximum = band_pass(copy_block(emg, self._channels), self._rate, self._mains_hz).std(axis=0)
        if not maximum.all():
            raise InputError("A channel is flat in the maximal effort. Check the electrodes.")
        self._maximum, self._normalised = maximum, True

    def fit(self, emg: ArrayLike, angle: ArrayLike | None = None) -> None:
        """Spreads the sets over this bout's range. With the angle at each sample it fits the rules; else as printed."""
        samples = copy_block(emg, self._channels)
        if len(samples) < (least_s := 2 * max(self._windows_s)) * self._rate:
            raise InputError(f"Calibration needs {least_s:g} s of EMG or more, got {len(samples) / self._rate:g} s.")
        inputs = self._inputs_by_step(samples)
        low, width = inputs.min(axis=0), np.ptp(inputs, axis=0)
        if not np.ptp(samples, axis=0).any() or not width.all():
            raise InputError("The EMG is flat in the calibration bout. Check the electrodes.")
        rules = PRINTED
        if angle is not None:
            angles = np.asarray(angle, dtype=float)
            if angles.shape != (len(samples),) or not (np.abs(angles) <= _OUTSIDE_ANY_ELBOW_RAD).all():
                raise InputError(f"angle needs one value in radians for each of the {len(samples)} samples.")
            rules = fit_rules(strengths((inputs - low) / width), angles[self._step - 1 :: self._step])
        self._span, self._rules = (low, width), rules

    def reset(self) -> None:
        """Forgets the signal so far."""
        self._filter = emg_filter(self._rate, self._channels, self._mains_hz)
        self._mean, self._rms = (MovingRms(round(span * self._rate), self._channels) for span in self._windows_s)

    def push(self, block: ArrayLike) -> float:
        """The angle at the end of this block."""
        return float(self._angles(self._inputs(block)[None])[0])

    def estimate(self, emg: ArrayLike) -> Array:
        """The angle at each sample of a recording, as `push` would give it every 20 ms. It resets the stream."""
        samples = copy_block(emg, self._channels)
        angles = self._angles(np.vstack([np.zeros(2), self._inputs_by_step(samples)]))
        return angles[np.arange(1, len(samples) + 1) // self._step]

    def _inputs(self, block: ArrayLike) -> Array:
        """IEMG is given per sample of its window, which the sets' span makes up for."""
        clean = self._filter.push(block) / self._maximum
        return np.array([np.mean(self._mean.push(np.sqrt(np.abs(clean))) ** 2), np.mean(self._rms.push(clean))])

    def _inputs_by_step(self, samples: Array) -> Array:
        self.reset()
        ends = range(self._step, len(samples) + 1, self._step)
        inputs = np.reshape([self._inputs(samples[end - self._step : end]) for end in ends], (-1, 2))
        self.reset()
        return inputs

    def _angles(self, inputs: Array) -> Array:
        if self._span is None:
            raise InputError("Call fit() first: the fuzzy sets span the range of a calibration bout.")
        return centre_of_area(strengths((inputs - self._span[0]) / self._span[1]), self._rules)
