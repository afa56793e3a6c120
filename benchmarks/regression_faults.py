"""Plants faults in a compensator, and shows which of them `regress` catches on its usual cohort."""

import argparse
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np
from exolimb.controllers import PowerAssist
from exolimb.experiments.cohort import Recipe
from exolimb.experiments.regression.check import Request, regress
from exolimb.experiments.regression.scenarios import RIGS


class Weakened(PowerAssist):
    """Applies this share of the compensation, in log units."""

    share = 1.0

    def reset(self, device):
        super().reset(device)
        gain = self._compensator.gain
        self._compensator.gain = lambda *signals: gain(*signals) ** self.share


class SwitchedOff(Weakened):
    share = 0.0


class HalfStrength(Weakened):
    share = 0.5


class WrongSign(Weakened):
    share = -1.0


class WrongRate(PowerAssist):
    """Computes MPF as if the EMG were sampled twice as fast."""

    def reset(self, device):
        super().reset(device)
        self._compensator._spectrum._rate *= 2


class Swapped(PowerAssist):
    """Takes a head of the biceps for one of the triceps."""

    def reset(self, device):
        names = {"biceps_short": "triceps_long", "triceps_long": "biceps_short"}
        super().reset(replace(device, emg_channels=tuple(names.get(name, name) for name in device.emg_channels)))


class Rounded(PowerAssist):
    def step(self, obs):
        return super().step(obs).astype(np.float32)


HARMFUL = {
    "switched off": SwitchedOff,
    "half strength": HalfStrength,
    "wrong sign": WrongSign,
    "MPF at the wrong rate": WrongRate,
    "channels swapped": Swapped,
}
HARMLESS = {"unchanged": PowerAssist, "rounded": Rounded}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("compensation", choices=["fuzzy", "tracker"])
    parser.add_argument("--rig", choices=RIGS)
    asked, mistakes = parser.parse_args(), 0
    options = {"compensation": asked.compensation}
    with tempfile.TemporaryDirectory() as folder:
        baseline = Path(folder, "baseline.json")
        regress(Request(Recipe(PowerAssist, options), baseline, update=True, rig=asked.rig))
        for name, kind in (HARMFUL | HARMLESS).items():
            # A fault that one scenario catches needs no others.
            verdict = regress(Request(Recipe(kind, options), baseline, only="slow"))
            if verdict.passed:
                verdict = regress(Request(Recipe(kind, options), baseline))
            worst = max(verdict.regressions or verdict.comparisons, key=lambda comparison: comparison.change.mean())
            print(f"{name}: {'passed' if verdict.passed else 'caught'}. {worst.describe()}", flush=True)
            mistakes += verdict.passed == (name in HARMFUL)
    sys.exit(int(mistakes > 0))
