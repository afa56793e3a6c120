"""Fits a virtual subject to recorded EMG."""

__all__: list[str] = []
