"""The PyBullet world. Users reach it through the environments."""

__all__: list[str] = []
