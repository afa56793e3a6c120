"""The experiments behind `exolimb run`."""

# Name: module, and what it asks.
STUDIES = {
    "power-assist": ("power_assist", "How much EMG does assist save, and does the arm stay on course?"),
    "hardware-parity": ("hardware_parity", "Does a controller do the same over device protocols?"),
    "fatigue-signature": ("fatigue_signature", "Do RMS and MPF drift with fatigue as published?"),
    "emg-realism": ("emg_realism", "Does the EMG of a hard hold measure like that of real arms?"),
    "fatigue-compensation": ("fatigue_compensation", "How well do the compensators cancel that drift?"),
    "judgement": ("judgement", "Can EMG and EEG tell that a push was wrong?"),
    "perception-learning": ("perception_learning", "Can a robot learn to correct reaches from that judgement alone?"),
}
