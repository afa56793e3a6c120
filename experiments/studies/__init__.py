"""The experiments behind `exolimb run`."""

# Name: module, and what it asks.
STUDIES = {
    "power-assist": ("assist.power_assist", "How much EMG does assist save, and does the arm stay on course?"),
    "leaderboard": ("assist.leaderboard", "How do the assist controllers, and yours, compare?"),
    "hardware-parity": ("assist.hardware_parity", "Does a controller do the same over device protocols?"),
    "fatigue-signature": ("fatigue.fatigue_signature", "Do RMS and MPF drift with fatigue as published?"),
    "emg-realism": ("fatigue.emg_realism", "Does the EMG of a hard hold measure like that of real arms?"),
    "fatigue-compensation": ("fatigue.fatigue_compensation", "How well do the compensators cancel that drift?"),
    "judgement": ("perception.judgement", "Can EMG and EEG tell that a push was wrong?"),
    "perception-learning": ("perception.perception_learning", "Can a robot learn to correct reaches from that alone?"),
    "w-exos": ("rules.w_exos", "How much EMG do fuzzy rules save at the forearm and wrist?"),
    "sueful-6": ("rules.sueful", "How much do they save on six joints, in drinking?"),
    "fuzzy-angle": ("rules.fuzzy_angle", "Can nine Mamdani rules tell the elbow angle from EMG?"),
    "virtual-sensor": ("patterns.virtual_sensor", "Can a bad EMG channel be detected and rebuilt?"),
    "feature-selection": ("patterns.feature_selection", "Which channels and features tell four commands apart?"),
    "hybrid-emg-eeg": ("brain.hybrid", "Can EEG fill in for missing EMG channels?"),
    "ssvep": ("brain.ssvep", "Can a reach target be chosen by its flicker frequency?"),
    "motor-imagery": ("brain.motor_imagery", "Can an imagined movement start a reach?"),
    "gaze-reach": ("vision.gaze_reach", "Can gaze pick an object, and a depth camera find its pose?"),
    "emg-grasp": ("vision.emg_grasp", "Can EMG commands correct a grasp that vision planned?"),
    "sma-elbow": ("motion.sma_elbow", "Does biceps EMG switch a shape-memory actuator in time?"),
    "sliding-mode": ("motion.sliding_mode", "Does a disturbance observer improve sliding-mode tracking?"),
    "phase-impedance": ("motion.phase_impedance", "Does admittance follow its schedule of phases?"),
    "cycle-phase": ("motion.cycle_phase", "Can a small network tell the phase of an exercise from an IMU?"),
}
