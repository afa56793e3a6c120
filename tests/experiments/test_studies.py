"""One subject through the shorter experiments. `make validate` runs them all on whole cohorts."""

import numpy as np
import pytest
from exolimb.experiments.cohort import enrol
from exolimb.experiments.studies.fatigue import fatigue_signature
from exolimb.experiments.studies.runner import run_study, write_result
from exolimb.models import load_subject


def test_emg_realism(tmp_path):
    result = run_study("emg-realism", enrol(1, named=["reference"]))
    assert [row.name for row in result.rows if not row.passed] == []
    assert write_result(result, tmp_path).read_text().count("<img") == 2


@pytest.mark.parametrize(("name", "muscle"), [("A", "biceps"), ("C", "supinator")])
def test_the_published_subjects_match_their_rows(name, muscle):
    published = fatigue_signature.PUBLISHED[name][list(fatigue_signature.MOTIONS).index(muscle)]
    found = fatigue_signature.change_pct(load_subject(name), fatigue_signature.MOTIONS[muscle], 100)
    np.testing.assert_allclose(found, published, atol=4)
