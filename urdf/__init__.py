"""Robot descriptions. `exoskeleton.urdf` and `arm.urdf` here are those of the reference man."""

__all__: list[str] = []
