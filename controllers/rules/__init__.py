"""Fuzzy rules on EMG amplitude."""
