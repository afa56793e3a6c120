"""Learning when to correct a reach."""
