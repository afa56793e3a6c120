"""Named people. They illustrate a condition; none is fitted to patient data."""

from .subject import Subject

PRESETS = {
    "reference": Subject(),
    "weak": Subject(name="weak", strength=0.35, fatigability=1.3, emg_gain=0.6, motor_noise=1.3),
    "elderly": Subject(
        name="elderly",
        stature_m=1.69,
        mass_kg=70,
        strength=0.6,
        recovery=0.7,
        cocontraction=0.16,
        motor_noise=1.6,
        feedback_delay_s=0.08,
        emg_gain=0.7,
    ),
    "tremulous": Subject(name="tremulous", strength=0.8, cocontraction=0.14, tremor=0.06, tremor_hz=5.0),
}
