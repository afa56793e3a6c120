"""Binary formats, each through the library that its field uses."""

__all__: list[str] = []
