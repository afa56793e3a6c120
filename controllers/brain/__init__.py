"""EEG decoders."""
