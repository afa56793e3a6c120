"""Runs jobs on this machine's cores or on a Dask cluster. Workers load this first, so it imports nothing heavy."""
