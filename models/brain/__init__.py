"""How the wearer notices a push, reacts to it, and shows it in the EEG."""
