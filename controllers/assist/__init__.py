"""The parts of the EMG power-assist law."""
