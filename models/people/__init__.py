"""Who the wearer is."""
