"""The `exolimb` command. Heavy imports wait inside each command, so that `--help` is quick."""

__all__: list[str] = []
