"""The muscles of the right arm.

Biceps, brachialis and triceps follow OpenSim's arm26 (CC BY 3.0, after Holzbaur 2005). The peak forces of the
deltoids, pectoralis, coracobrachialis, brachioradialis, pronator teres and supinator are Holzbaur's. Every other
figure is assumed, and sized to give the joint strengths of an adult man.
"""

from dataclasses import dataclass

from ...core.names import JOINTS

# A moment arm given as several values is sampled evenly over this span, in degrees.
SPAN_DEG = dict(zip(JOINTS, [(0, 120), (0, 120), (-60, 60), (0, 120), (-80, 80), (-60, 60), (-30, 20)], strict=True))
# The posture at which fibres have their optimal length, in degrees (assumed).
OPTIMAL_DEG = dict(zip(JOINTS, (35, 25, 0, 50, 0, 0, 0), strict=True))

_FLEX, _ABDUCT, _ROTATE, _ELBOW, _PRONATE, _WRIST, _DEVIATE = JOINTS
_BICEPS = (0.94, 2.65, 4.05, 4.88, 4.56)
_TRICEPS = (-2.01, -2.41, -2.12, -1.99, -1.97)
_BICEPS_TWIST = (-0.55, -0.8, -0.7)


@dataclass(frozen=True)
class Muscle:
    region: str
    """Selects the fatigue rates."""
    peak_force_n: float
    fibre_cm: float
    moment_arms_cm: dict[str, float | tuple[float, ...]]


# The recorded muscles come first, in the order of EMG_CHANNELS.
MUSCLES = {
    "deltoid_anterior": Muscle(
        "shoulder", 1142.6, 9.8, {_FLEX: (2.2, 3.2, 3.2), _ABDUCT: (0.8, 1.5, 1.8), _ROTATE: 0.3}
    ),
    "deltoid_posterior": Muscle(
        "shoulder", 260, 13.7, {_FLEX: (-3.6, -3.0, -2.2), _ABDUCT: (1.2, 1.7, 1.9), _ROTATE: -0.5}
    ),
    "pectoralis_clavicular": Muscle("shoulder", 364.4, 14.4, {_FLEX: (3.0, 3.0, 1.8), _ABDUCT: -1.4, _ROTATE: 1.0}),
    "teres_major": Muscle("shoulder", 425, 16.0, {_FLEX: -3.5, _ABDUCT: -3.5, _ROTATE: 0.7}),
    "biceps_short": Muscle("elbow", 435.6, 13.21, {_FLEX: 0.74, _ELBOW: _BICEPS, _PRONATE: _BICEPS_TWIST}),
    "biceps_long": Muscle("elbow", 624.3, 11.57, {_FLEX: 2.16, _ELBOW: _BICEPS, _PRONATE: _BICEPS_TWIST}),
    "triceps_long": Muscle("elbow", 798.5, 13.4, {_FLEX: -3.75, _ELBOW: _TRICEPS}),
    "triceps_lateral": Muscle("elbow", 624.3, 11.38, {_ELBOW: _TRICEPS}),
    "pronator_teres": Muscle("forearm", 566, 6.0, {_ELBOW: 0.7, _PRONATE: (0.7, 1.0, 0.6)}),
    "supinator": Muscle("forearm", 476, 4.5, {_PRONATE: (-0.65, -0.8, -0.75)}),
    "extensor_carpi_radialis": Muscle("forearm", 280, 6.0, {_WRIST: (-1.6, -1.4, -1.0), _DEVIATE: 1.1}),
    "extensor_carpi_ulnaris": Muscle("forearm", 220, 6.2, {_WRIST: -0.8, _DEVIATE: (-2.1, -2.4, -2.2)}),
    "flexor_carpi_radialis": Muscle("forearm", 260, 6.3, {_WRIST: (1.2, 1.5, 1.7), _DEVIATE: 0.9}),
    "flexor_carpi_ulnaris": Muscle("forearm", 340, 5.5, {_WRIST: (1.2, 1.5, 1.7), _DEVIATE: -1.7}),
    "infraspinatus": Muscle("shoulder", 1200, 7.6, {_ABDUCT: 0.5, _ROTATE: (-1.9, -2.2, -1.9)}),
    "teres_minor": Muscle("shoulder", 350, 7.4, {_ABDUCT: -0.5, _ROTATE: -2.0}),
    "deltoid_middle": Muscle("shoulder", 1142.6, 10.8, {_FLEX: 0.4, _ABDUCT: (2.2, 2.8, 3.0)}),
    "supraspinatus": Muscle("shoulder", 490, 6.8, {_ABDUCT: (2.2, 1.8, 1.2), _ROTATE: -0.2}),
    "subscapularis": Muscle("shoulder", 1200, 8.7, {_ROTATE: (1.8, 2.0, 1.6)}),
    "pectoralis_sternal": Muscle("shoulder", 905.9, 13.8, {_FLEX: (0.8, 0.0, -1.2), _ABDUCT: -2.8, _ROTATE: 1.0}),
    "latissimus_dorsi": Muscle("shoulder", 800, 25.0, {_FLEX: -3.2, _ABDUCT: -3.0, _ROTATE: 0.6}),
    "coracobrachialis": Muscle("shoulder", 242.5, 9.3, {_FLEX: 2.5, _ABDUCT: -1.0}),
    "brachialis": Muscle("elbow", 987.3, 8.58, {_ELBOW: (1.53, 1.31, 1.67, 2.27, 2.35)}),
    "brachioradialis": Muscle("elbow", 261, 17.3, {_ELBOW: (2.0, 3.2, 4.7, 5.8, 6.0)}),
    "triceps_medial": Muscle("elbow", 624.3, 11.38, {_ELBOW: _TRICEPS}),
    "pronator_quadratus": Muscle("forearm", 350, 4.0, {_PRONATE: 0.8}),
    "extensor_carpi_radialis_longus": Muscle("forearm", 260, 8.1, {_WRIST: -0.9, _DEVIATE: 2.0}),
    "finger_flexors": Muscle("forearm", 500, 7.5, {_WRIST: 1.3}),
    "finger_extensors": Muscle("forearm", 200, 7.0, {_WRIST: -1.4, _DEVIATE: -0.2}),
}
MUSCLE_COUNT = len(MUSCLES)

# The muscles under or beside each electrode, which leak into its signal (assumed).
NEIGHBOURS = {
    "deltoid_anterior": ("deltoid_middle", "pectoralis_clavicular"),
    "deltoid_posterior": ("deltoid_middle", "infraspinatus"),
    "pectoralis_clavicular": ("pectoralis_sternal", "deltoid_anterior"),
    "teres_major": ("latissimus_dorsi", "teres_minor"),
    "biceps_short": ("biceps_long", "brachialis"),
    "biceps_long": ("biceps_short", "brachialis"),
    "triceps_long": ("triceps_lateral", "biceps_short"),
    "triceps_lateral": ("triceps_long", "brachialis"),
    "pronator_teres": ("flexor_carpi_radialis", "brachioradialis"),
    "supinator": ("extensor_carpi_radialis", "brachioradialis"),
    "extensor_carpi_radialis": ("extensor_carpi_radialis_longus", "finger_extensors"),
    "extensor_carpi_ulnaris": ("finger_extensors", "flexor_carpi_ulnaris"),
    "flexor_carpi_radialis": ("finger_flexors", "pronator_teres"),
    "flexor_carpi_ulnaris": ("finger_flexors", "extensor_carpi_ulnaris"),
    "infraspinatus": ("teres_minor", "deltoid_posterior"),
    "teres_minor": ("infraspinatus", "teres_major"),
}
