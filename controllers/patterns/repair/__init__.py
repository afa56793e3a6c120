"""Detecting a bad EMG channel, and rebuilding it from the others."""
