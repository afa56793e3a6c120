"""Regression testing of a controller against a stored baseline."""
