"""Muscles, their fatigue and their control."""
