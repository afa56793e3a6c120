import numpy as np
from exolimb.models import load_subject
from exolimb.models.tasks.library import TASKS
from exolimb.sim.live import LiveSimulator
from exolimb.sim.rig import Rig
from exolimb.sim.simulator import Simulator


def test_two_half_steps_are_the_simulators_step():
    rig = Rig(subject=load_subject(100), task=TASKS["elbow-curl"], load_kg=1)
    plain, live = Simulator(rig), LiveSimulator(rig, 7, same_noise=True)
    obs = plain.reset(np.random.default_rng(7), {}).obs
    live.begin(rig.task, 1)
    for _ in range(100):
        torque = plain.device.kinematics.gravity_torque(obs["q"])
        obs, first, second = plain.step(torque).obs, live.half_step(torque), live.half_step(torque)
        # Reading the sensors half way also moves the wearer's intent on a little early.
        np.testing.assert_allclose(np.vstack([first["emg"], second["emg"]]), obs["emg"], atol=3e-6)
        np.testing.assert_allclose(second["q"], obs["q"], atol=2e-3)
    plain.close()
    live.close()
