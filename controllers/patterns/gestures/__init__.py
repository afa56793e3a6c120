"""Reading commands from gestures."""
