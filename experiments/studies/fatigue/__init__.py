"""What fatigue does to EMG, and how well it is compensated."""
