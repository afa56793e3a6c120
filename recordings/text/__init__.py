"""Delimited text: bytes to lines (decoding, lines), lines to numbers (layout, table), then blocks (columns)."""

__all__: list[str] = []
