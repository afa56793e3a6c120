"""`exolimb demo`."""
