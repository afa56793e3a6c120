"""Plain delimited text: bytes to lines (decoding), lines to a table (layout, table), then a recording."""

__all__: list[str] = []
