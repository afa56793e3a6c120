"""Control laws that track or yield to motion."""
