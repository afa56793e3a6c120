"""Judging pushes from EMG and EEG, and learning from that."""
