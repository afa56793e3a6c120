"""Serial chains: reading them from URDF, their kinematics and their dynamics."""
