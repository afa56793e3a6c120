"""The rig file: its keys, and the `Device` that follows from it."""
