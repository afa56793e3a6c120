"""Writes data sets for other programs. docs/export.md describes the files."""

__all__: list[str] = []
