"""The published EEG decoders."""
