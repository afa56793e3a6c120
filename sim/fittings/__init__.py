"""Actuators, loads and sensors that can be fitted to a simulated rig."""
