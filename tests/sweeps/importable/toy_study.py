"""An experiment that simulates nothing: its figures follow from the subject and one step of the controller."""

import sys

from exolimb.experiments.studies import STUDIES
from exolimb.experiments.studies.study import Measured, Study


def measure(case):
    answer = case.controller.make().step({"seed": case.seed, "mass_kg": case.subject.mass_kg})
    return Measured({"answer": answer, "emg_gain": case.subject.emg_gain})


STUDY = Study("Toy", "One step.", measure, lambda cases: {}, None, "transparent", ("lab", "field"), subjects=3)


def register(set_item):
    set_item(STUDIES, "toy", ("toy", "A test."))
    set_item(sys.modules, "exolimb.experiments.studies.toy", sys.modules[__name__])
