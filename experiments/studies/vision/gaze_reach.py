"""Choosing one of three objects by gaze, finding its pose, and taking the hand there."""

from collections.abc import Sequence

import numpy as np

from ....controllers.judges import Epoch, Judge
from ....controllers.vision import GazeReach
from ....controllers.vision.gaze_reach import MOST_VETOES, point_above
from ....controllers.vision.tap import Tap
from ....core.arrays import Array
from ....core.depth import moved
from ....envs.perception.session import EXPECTED_ERROR_RATE
from ....models.brain.gaze import GAZE_RATE
from ....models.tasks.desk import TABLEWARE, draw_tableware
from ....sim.scenes.desk_users import LOOKING_S, GazeDesk
from ...protocols.bout import WORN, Env, open_env, run_bout
from ..study import Case, Measured, Study, Target
from .bench import draw_seed, register_camera, registration_error_m, run_at_desk
from .gaze_plots import draw
from .pose_scores import pose_scores

SCENES, REHEARSALS, ARRIVED_WITHIN_M = 20, 80, 0.02
MODELS = {label: solid.surface for label, solid in enumerate(TABLEWARE.values())}


def _staged_tap(env: Env, desk: GazeDesk, rng: np.random.Generator, wrong: bool) -> Epoch:
    """The experimenter names one object, and has the robot tap toward it or toward another."""
    things, (wanted, other, _) = draw_tableware(rng, desk.scale), rng.permutation(len(MODELS))
    shown = things[other if wrong else wanted]
    tap = Tap(point_above(shown.pose, shown.solid.surface))
    options = {"things": things, "wanted": wanted, "error_rate": EXPECTED_ERROR_RATE}
    run_bout(env, tap, draw_seed(rng), options=options, until=lambda info: tap.epoch is not None)
    assert tap.epoch
    return tap.epoch


def _scene(
    env: Env, desk: GazeDesk, rng: np.random.Generator, camera_to_base: Array, judges: Sequence[Judge]
) -> Measured:
    """The first judge vetoes. The others only give their opinion."""
    things, wanted = draw_tableware(rng, desk.scale), int(rng.integers(len(MODELS)))
    frame = desk.camera.capture(things, rng)
    controller = GazeReach(frame, camera_to_base, MODELS, desk.read_gaze, GAZE_RATE, judges[0])
    options = {"things": things, "wanted": wanted, "error_rate": EXPECTED_ERROR_RATE}
    run_at_desk(env, desk, controller, draw_seed(rng), options, lambda: desk.time_s > LOOKING_S)

    made = controller.selections
    stands = bool(made) and controller.state in ("done", "out of reach")
    scores = pose_scores(things[made[-1].label], made[-1].pose) if stands else {}
    right = stands and made[-1].label == wanted
    miss_m = float(np.linalg.norm(desk.hand - point_above(things[wanted].pose, MODELS[wanted])))
    metrics = {
        "success_pct": scores["pose_ad_pct"] if right else 0.0,
        "selection_pct": 100.0 * right,
        "first_selection_pct": 100.0 * (bool(made) and made[0].label == wanted),
        "hand_arrived_pct": 100.0 * (miss_m < ARRIVED_WITHIN_M),
        "selection_s": made[-1].time_s if stands else desk.time_s,
        "first_selection_s": made[0].time_s if made else desk.time_s,
    }
    verdicts = [
        [one.label != wanted, *(judge.error_probability(one.epoch) > 0.5 for judge in judges)]
        for one in made
        if one.epoch
    ]
    traces = {"verdicts": np.array(verdicts, float).reshape(-1, 1 + len(judges))}
    if stands:
        chosen = made[-1]
        traces |= {
            "depth": frame.depth,
            "detected": 1.0 * (np.asarray(frame.labels) >= 0),
            "gaze_px": desk.gaze[: round(chosen.time_s * GAZE_RATE)] * frame.focal_px + frame.centre_px,
            "cloud": moved(camera_to_base, frame.points(chosen.label)),
            "fitted": moved(chosen.pose, MODELS[chosen.label][:, :3]),
            "hand": desk.hand,
        }
    return Measured(metrics | scores | ({"hand_error_mm": 1000 * miss_m} if right else {}), traces)


def measure(case: Case, scenes: int = SCENES, rehearsals: int = REHEARSALS) -> Measured:
    rng = np.random.default_rng(case.seed)
    desk = GazeDesk(case.subject, rng)
    with open_env(WORN, backend=desk, duration_s=None) as env:
        camera_to_base = register_camera(env, desk, rng)
        wrong = np.arange(rehearsals) % 2 == 1
        epochs = [_staged_tap(env, desk, rng, label) for label in wrong]
        judges = Judge().fit(epochs, wrong), Judge("eeg").fit(epochs, wrong)
        done = [_scene(env, desk, rng, camera_to_base, judges) for _ in range(scenes)]
    fullest = max(done, key=lambda one: len(one.metrics))
    metrics = {
        name: float(np.mean([one.metrics[name] for one in done if name in one.metrics])) for name in fullest.metrics
    }
    metrics["calibration_error_mm"] = 1000 * registration_error_m(desk, camera_to_base)
    return Measured(metrics, fullest.traces | {"verdicts": np.vstack([one.traces["verdicts"] for one in done])})


def _vetoes(measured: Sequence[Measured]) -> dict[str, float]:
    """Pooled, as one subject makes too few wrong selections."""
    verdicts, found = np.vstack([one.traces["verdicts"] for one in measured]), {}
    for name, rows in (("wrong", verdicts[verdicts[:, 0] == 1]), ("right", verdicts[verdicts[:, 0] == 0])):
        found[f"{name}_selections_judged"] = float(len(rows))
        if len(rows):
            found[f"{name}_cancelled_pct"], found[f"{name}_eeg_alone_pct"] = (100 * rows[:, 1:].mean(axis=0)).tolist()
    return found


TARGETS = {
    "success_pct": Target(low=90),
    "selection_pct": Target(reference="90"),
    "first_selection_pct": Target(reference="90"),
    "selection_s": Target(reference="10.1"),
    "pose_ad_pct": Target(reference="95.7"),
    "pose_5cm_5deg_pct": Target(reference="97.2"),
}

STUDY = Study(
    title="Reaching for what the wearer looks at",
    method=(
        "An adaptation of Ivorra et al. (2018), whose robot was a separate arm on a wheelchair. The camera is "
        f"calibrated on a marker at the robot's grip, and a judge learns from {REHEARSALS} staged taps. In each of "
        f"{SCENES} scenes the wearer picks a glass, a bottle or a fork by looking at it for a second. PyBullet's "
        "segmentation mask stands in for the object detector, so detection never fails. ICP finds the pose, the robot "
        f"taps the hand that way, and the judge may cancel, up to {MOST_VETOES} times, from EMG and EEG. Then the "
        "robot takes the hand there. Success is the wanted object, with an average distance (AD) within a tenth of its "
        "diameter. The published pose figures are from cluttered real images, which are far harder than these, and the "
        "selection figures follow from assumed habits of looking."
    ),
    measure=measure,
    targets=lambda cases: TARGETS,
    draw=draw,
    across_subjects=_vetoes,
    subjects=10,
)
