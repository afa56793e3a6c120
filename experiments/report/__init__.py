"""Self-contained HTML reports, and the style of their figures."""

__all__: list[str] = []
