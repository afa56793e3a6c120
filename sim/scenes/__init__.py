"""The simulator in a setting: at a table, at a desk, or choosing by EEG."""
