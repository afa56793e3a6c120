"""Classifying EMG, and rebuilding a bad channel."""
