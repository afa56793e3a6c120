"""Experiments on recorded signals."""

__all__: list[str] = []
