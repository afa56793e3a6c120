"""The published actuator and motion control laws."""
