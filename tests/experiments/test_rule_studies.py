from exolimb.experiments.cohort import enrol
from exolimb.experiments.studies.rules.muscle_table import MUSCLES, rises_pct
from exolimb.experiments.studies.runner import run_study
from exolimb.models import Subject


def test_fitted_rules_follow_unseen_cycles_better_than_printed_ones():
    metrics = run_study("fuzzy-angle", enrol(1, 0), workers=1).measured[0].metrics
    assert metrics["fitted_correlation"] > max(0.71, metrics["printed_correlation"])
    assert metrics["fitted_error_deg"] < metrics["printed_error_deg"]


def test_a_resisted_motion_wakes_its_own_muscle_and_not_the_opposite_one():
    pronating, supinating = (
        dict(zip(MUSCLES, row, strict=True)) for row in rises_pct(Subject(), 0, ("pronation", "supination"))
    )
    assert (max(pronating, key=pronating.get), max(supinating, key=supinating.get)) == ("pronator_teres", "supinator")
    assert max(pronating["supinator"], supinating["pronator_teres"]) < 33
