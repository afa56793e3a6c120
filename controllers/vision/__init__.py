"""Object selection, pose and grasps from a depth camera."""
