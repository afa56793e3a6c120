"""EMG classifiers, and the virtual sensor."""
