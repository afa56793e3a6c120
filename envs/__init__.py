"""Gymnasium environments. Make them with `gymnasium.make`."""

__all__: list[str] = []
