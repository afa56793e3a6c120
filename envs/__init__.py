"""Gymnasium environments. Make them with `gymnasium.make`."""

from .conformance import check_backend

__all__ = ["check_backend"]
