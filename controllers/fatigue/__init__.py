"""Fatigue compensators: each scales the EMG amplitude back to what a rested muscle would give."""
