"""Kiguchi and Hayashi: does EEG make up for missing EMG channels?"""

from collections.abc import Sequence

import numpy as np

from ....controllers.brain.emg_motion import FOREARM, WRIST, EmgMotion
from ....controllers.brain.fill_in import AS_SPEED, Network, fill_in
from ....controllers.brain.hybrid import Senses, sampled
from ....core import Trial
from ....core.arrays import Array
from ....models.tasks.library import load_task
from ..study import Case, Measured, Study, Target
from .hybrid_motions import record, wandering
from .hybrid_plots import ESTIMATES, draw

MISSING = {"case1": FOREARM, "case2": FOREARM + WRIST}
TRAINING_RUNS, RUN_S, TEST_S, VARIED_TEST_S = 5, 60.0, 70.0, 40.0


def _error_pct(estimate: Array, measured: Array) -> float:
    return float(100 * np.linalg.norm((estimate - measured) * AS_SPEED) / np.linalg.norm(measured * AS_SPEED))


def _hand_velocity(trial: Trial) -> Array:
    states = zip(trial.signals["q"][sampled(trial)], trial.signals["qd"][sampled(trial)], strict=True)
    return np.array([trial.device.kinematics.jacobian(q) @ qd for q, qd in states])


def _eeg_alone(eeg: Array, training: Sequence[Trial], unseen_eeg: Array, unseen: Trial) -> float:
    """The correlation with the measured velocity, averaged over its six components."""
    network = Network(eeg, eeg[:, :0], np.vstack([_hand_velocity(trial) for trial in training]))
    pairs = zip(network.predict(unseen_eeg, unseen_eeg[:, :0]).T, _hand_velocity(unseen).T, strict=True)
    return float(np.mean([np.corrcoef(*pair)[0, 1] for pair in pairs]))


def compare(training: Sequence[Trial], tests: dict[str, Trial], varied: Trial, rng: np.random.Generator) -> Measured:
    metrics: dict[str, float] = {}
    traces: dict[str, Array] = {}
    complete = EmgMotion(training)
    for case, test in tests.items():
        senses = Senses(training, MISSING[case])
        (seen, lacked), (new, lacking) = senses.examples(training), senses.examples([test])
        hybrid, no_eeg = Network(seen.eeg, seen.torque, lacked), Network(seen.eeg[:, :0], seen.torque, lacked)
        complete.reset(test.device)
        added = {
            "all_emg": new.moved_by(complete.push(test.signals)[1][sampled(test), senses.unknown]),
            "emg_network": fill_in(new, no_eeg.predict(new.eeg[:, :0], new.torque)),
            "hybrid": fill_in(new, hybrid.predict(new.eeg, new.torque)),
            "shuffled": fill_in(new, hybrid.predict(rng.permutation(new.eeg), new.torque)),
        }
        metrics |= {f"{case}_{name}_error_pct": _error_pct(added[name], lacking) for name in ESTIMATES}
        whole = _hand_velocity(test)
        metrics[f"{case}_whole_hand_emg_error_pct"] = _error_pct(new.velocity, whole)
        metrics[f"{case}_whole_hand_hybrid_error_pct"] = _error_pct(new.velocity + added["hybrid"], whole)
        # About the forearm's axis, which is the first joint to lose its EMG in both cases.
        shown = {"measured": lacking, **added}
        traces |= {f"{case}_{name}": np.sum(v[:, 3:] * new.jacobian[:, 3:, 0], axis=1) for name, v in shown.items()}
        traces[f"{case}_time"] = test.time[sampled(test)]
    metrics["eeg_alone_correlation"] = _eeg_alone(seen.eeg, training, senses.examples([varied])[0].eeg, varied)
    return Measured(metrics, traces)


def measure(case: Case) -> Measured:
    rng = np.random.default_rng(case.seed)
    plans = [(wandering(rng, seconds), seconds) for seconds in (*[RUN_S] * TRAINING_RUNS, VARIED_TEST_S)]
    plans += [(wandering(rng, TEST_S, ["elbow_flexion", "forearm_pronation"]), TEST_S), (load_task("drink"), TEST_S)]
    *training, varied, first, second = (record(case.subject, *plan, int(rng.integers(2**31))) for plan in plans)
    return compare(training, {"case1": first, "case2": second}, varied, rng)


def _gains(measured: Sequence[Measured]) -> dict[str, float]:
    """The remaining EMG gets the better of its two forms: the lost joints held still (100%), or a network."""

    def error(case: str, name: str) -> float:
        return float(np.mean([one.metrics[f"{case}_{name}_error_pct"] for one in measured]))

    gains = {
        f"{case}_{name}_gain_points": min(100.0, error(case, "emg_network")) - error(case, name)
        for case in MISSING
        for name in ("hybrid", "shuffled")
    }
    return gains | {"case2_over_case1_points": error("case2", "hybrid") - error("case1", "hybrid")}


TARGETS = {
    "eeg_alone_correlation": Target(0.2, 0.5, calibrated=True),
    "case1_hybrid_gain_points": Target(low=0, reference="close agreement (plots only)"),
    "case2_hybrid_gain_points": Target(low=0, reference="rougher; shape kept (plots only)"),
    "case2_over_case1_points": Target(low=0, reference="case 2 is worse"),
    "case1_shuffled_gain_points": Target(high=0),
    "case2_shuffled_gain_points": Target(high=0),
}

STUDY = Study(
    title="Hand motion from EMG, with EEG filling in",
    method=(
        f"Each subject moves at random for {TRAINING_RUNS * RUN_S:g} s against a gently damping robot, with 16 EMG and "
        "64 EEG channels. Case 1 then drops the pronator and supinator in new elbow and forearm motion; case 2 drops "
        "all six forearm muscles in drinking. An error is that of the hand velocity made by the joints that lost their "
        "EMG, in percent of its measured size, so leaving those joints still scores 100. A gain is over the remaining "
        "EMG alone. The strength of the slow potentials is calibrated to the correlation of EEG alone."
    ),
    measure=measure,
    targets=lambda cases: TARGETS,
    draw=draw,
    across_subjects=_gains,
)
