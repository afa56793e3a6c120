"""Reaching and grasping with a depth camera."""
