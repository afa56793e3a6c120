"""What a wearer is asked to do, and how it is recorded."""
