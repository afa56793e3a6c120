"""The names by which joints, cuffs and EMG channels are addressed."""

JOINTS = (
    "shoulder_flexion",
    "shoulder_abduction",
    "shoulder_rotation",
    "elbow_flexion",
    "forearm_pronation",
    "wrist_flexion",
    "wrist_deviation",
)

CUFFS = ("upper_arm", "forearm", "hand")

EMG_CHANNELS = (
    "deltoid_anterior",
    "deltoid_posterior",
    "pectoralis_clavicular",
    "teres_major",
    "biceps_short",
    "biceps_long",
    "triceps_long",
    "triceps_lateral",
    "pronator_teres",
    "supinator",
    "extensor_carpi_radialis",
    "extensor_carpi_ulnaris",
    "flexor_carpi_radialis",
    "flexor_carpi_ulnaris",
    "infraspinatus",
    "teres_minor",
)
