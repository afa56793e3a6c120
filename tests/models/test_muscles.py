import numpy as np
import pytest
from exolimb.core import EMG_CHANNELS
from exolimb.core.arrays import new_record
from exolimb.core.jit import kernel
from exolimb.models import MUSCLE_NAMES, Subject
from exolimb.models.body.fatigue import FATIGUE, acidity, build_fatigue, tire
from exolimb.models.body.load_sharing import SHARING, share_load
from exolimb.models.body.muscles import GEOMETRY, MUSCLE_SET, activate, build_muscles, force_share, measure
from exolimb.models.body.strength import joint_strength
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import solve_ivp
from scipy.optimize import lsq_linear

COUNT, BICEPS = len(MUSCLE_NAMES), MUSCLE_NAMES.index("biceps_long")


def built(layout, build):
    record = new_record(layout)
    build(record, Subject())
    return record


MUSCLES = built(MUSCLE_SET, build_muscles)


def geometry_at(q):
    geometry, arms = new_record(GEOMETRY), np.zeros((COUNT, 7))
    measure(MUSCLES, np.array(q, dtype=float), np.zeros(7), geometry)
    arms[MUSCLES["path_muscle"], MUSCLES["path_joint"]] = geometry["arm"]
    return arms, geometry["length"]


def test_the_recorded_muscles_come_first():
    assert MUSCLE_NAMES[:16] == EMG_CHANNELS


def test_strengths_are_those_of_an_adult_man():
    (flexion, abduction, inward, elbow, pronation, wrist, radial), opposite = np.abs(joint_strength(MUSCLES))
    usual = [(flexion, 50, 80), (abduction, 45, 70), (inward, 25, 50), (elbow, 60, 85), (opposite[3], 38, 60)]
    usual += [(pronation, 7, 13), (opposite[4], 7, 13), (wrist, 10, 20), (opposite[5], 6, 13), (radial, 8, 15)]
    assert all(low <= torque <= high for torque, low, high in usual)


def test_the_biceps_moment_arm_follows_arm26():
    arms = [100 * geometry_at(np.radians([0, 0, 0, angle, 0, 0, 0]))[0][BICEPS, 3] for angle in (0, 30, 60, 90, 120)]
    np.testing.assert_allclose(arms, [0.94, 2.65, 4.05, 4.88, 4.56], atol=0.05)


def test_length_changes_by_the_moment_arm():
    q, step = np.full(7, 0.3), 1e-6 * np.eye(7)[3]
    slope = (geometry_at(q + step)[1] - geometry_at(q - step)[1])[BICEPS] / 2e-6
    assert -slope * 0.1157 == pytest.approx(geometry_at(q)[0][BICEPS, 3])


def test_force_falls_off_optimum_and_in_shortening():
    assert force_share(1.0, 0.0) == 1
    assert force_share(0.6, 0.0) < 0.7 > force_share(1.4, 0.0)
    assert force_share(1.0, -6.0) < force_share(1.0, -1.0) < 1 < force_share(1.0, 1.0) < force_share(1.0, 6.0) < 1.4


def test_activation_is_integrated_exactly():
    muscles = MUSCLES.copy()
    activate(muscles, np.ones(COUNT), 0.015)
    assert muscles["activation"][0] == pytest.approx(1 - np.exp(-1))


@settings(max_examples=25, deadline=None, derandomize=True)
@given(st.integers(0, 2**31), st.sampled_from([0.05, 0.3, 1.5]))
def test_load_sharing_finds_scipys_optimum(seed, demand):
    rng, sharing, peak = np.random.default_rng(seed), new_record(SHARING), MUSCLES["peak_force"]
    reach = geometry_at(rng.uniform(0, 0.4, 7))[0] * peak[:, None]
    torque = demand * rng.uniform(-1, 1, 7) * [60, 60, 35, 50, 8, 10, 10]
    sharing["reach"], sharing["per_force"], sharing["floor"], sharing["softness"] = reach, 1 / peak, 0.01, 1e-3
    for _ in range(4):
        share_load(sharing, torque)
    rows = np.vstack([np.diag(np.sqrt(peak)), reach.T / np.sqrt(1e-3)])
    best = lsq_linear(rows, np.r_[0.01 * np.sqrt(peak), torque / np.sqrt(1e-3)], (0.01, 1), "bvls", max_iter=500).x
    np.testing.assert_allclose(sharing["drive"], best, atol=1e-3)


@kernel
def hold_until_failure(fatigue, muscle, load, dt):
    activation, time = np.zeros(COUNT), 0.0
    while load <= 1 - fatigue.fatigued[muscle]:
        activation[muscle] = load / (1 - fatigue.fatigued[muscle])
        tire(fatigue, activation, dt)
        time += dt
    return time


@pytest.mark.parametrize("load", [0.3, 0.5, 0.8])
@pytest.mark.parametrize(
    ("muscle", "f", "r"),
    [("biceps_long", 0.00912, 0.00094), ("deltoid_anterior", 0.0182, 0.00168), ("supinator", 0.0098, 0.00064)],
)
def test_endurance_follows_the_formula(muscle, f, r, load):
    endurance = hold_until_failure(built(FATIGUE, build_fatigue), MUSCLE_NAMES.index(muscle), load, 0.008)
    assert endurance == pytest.approx(-np.log(1 - r * (1 - load) / (f * load)) / r, rel=2e-3)


def test_resting_tone_leaves_fast_recovery_on_and_the_spectrum_returns_first():
    fatigue = built(FATIGUE, build_fatigue)
    hold_until_failure(fatigue, BICEPS, 0.7, 0.008)
    lost, sour = fatigue["fatigued"][BICEPS], acidity(fatigue, BICEPS)
    for _ in range(1200):
        tire(fatigue, np.full(COUNT, 0.004), 0.1)
    expected = solve_ivp(lambda _, mf: 0.00912 * 0.004 * (1 - mf) - 15 * 0.00094 * mf, (0, 120), [lost]).y[0, -1]
    assert fatigue["fatigued"][BICEPS] == pytest.approx(expected, rel=0.1)
    assert acidity(fatigue, BICEPS) / sour < 0.5 * fatigue["fatigued"][BICEPS] / lost
