"""Peak memory after a simulated hour under the tracker, against that after the first five minutes."""

import resource

import gymnasium as gym
from exolimb import controllers
from exolimb.models import Subject


def main() -> None:
    # A wearer who never tires keeps moving for the whole hour.
    env = gym.make("exolimb/PowerAssist-v0", subject=Subject(fatigability=0), duration_s=None)
    controller, peaks = controllers.create("tracker"), []
    obs, _ = env.reset(seed=0)
    controller.reset(env.unwrapped.device)
    for minutes in (5, 55):
        for _ in range(round(60 * minutes / env.unwrapped.device.dt)):
            obs = env.step(controller.step(obs))[0]
        peaks.append(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
    print(f"peak memory after 60 minutes over that after 5: {peaks[1] / peaks[0]:.3f}")


if __name__ == "__main__":
    main()
