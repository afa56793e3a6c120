"""Data sets from recorded runs and from the simulator."""

__all__: list[str] = []
