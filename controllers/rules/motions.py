"""Which muscles signal which motion (Gopura and Kiguchi)."""

from typing import NamedTuple

from ...core.names import JOINTS

FLEX, ABDUCT, ROTATE, ELBOW, PRONATE, WRIST, DEVIATE = JOINTS


class Motion(NamedTuple):
    joint: str
    direction: int
    muscles: tuple[str, ...]
    """The first one leads."""


# With the arm raised in front, this shoulder swings it horizontally about its abduction axis.
MOTIONS = {
    "shoulder vertical flexion": Motion(FLEX, 1, ("deltoid_anterior", "pectoralis_clavicular")),
    "shoulder vertical extension": Motion(FLEX, -1, ("deltoid_posterior", "teres_major")),
    "shoulder horizontal flexion": Motion(ABDUCT, -1, ("pectoralis_clavicular",)),
    "shoulder horizontal extension": Motion(ABDUCT, 1, ("deltoid_posterior",)),
    "shoulder abduction": Motion(ABDUCT, 1, ("deltoid_anterior", "deltoid_posterior")),
    "shoulder adduction": Motion(ABDUCT, -1, ("teres_major", "pectoralis_clavicular")),
    "shoulder internal rotation": Motion(ROTATE, 1, ("deltoid_anterior", "teres_major")),
    "shoulder external rotation": Motion(ROTATE, -1, ("infraspinatus",)),
    "elbow flexion": Motion(ELBOW, 1, ("biceps_long", "biceps_short", "brachialis")),
    "elbow extension": Motion(ELBOW, -1, ("triceps_lateral", "triceps_long")),
    "supination": Motion(PRONATE, -1, ("supinator",)),
    "pronation": Motion(PRONATE, 1, ("pronator_teres",)),
    "wrist flexion": Motion(WRIST, 1, ("flexor_carpi_radialis", "flexor_carpi_ulnaris")),
    "wrist extension": Motion(WRIST, -1, ("extensor_carpi_radialis", "extensor_carpi_ulnaris")),
    "ulnar deviation": Motion(DEVIATE, -1, ("flexor_carpi_ulnaris", "extensor_carpi_ulnaris")),
    "radial deviation": Motion(DEVIATE, 1, ("extensor_carpi_radialis", "flexor_carpi_radialis")),
}
