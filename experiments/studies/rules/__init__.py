"""The published rule-based EMG controllers."""
