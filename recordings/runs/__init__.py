"""Runs of the loop, recorded step by step in `.exorun` files. docs/runs.md gives the format."""

from .reader import Episode, Run, read_run

__all__ = ["Episode", "Run", "read_run"]
