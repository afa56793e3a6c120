"""From a driver's samples to an observation: checked, put on one clock and resampled."""
