import numpy as np
import pytest
from exolimb.core.arrays import new_record
from exolimb.models.normals import NORMALS, draw_normals, take_over
from scipy import stats


def drawn(rng, count):
    normals, out = new_record(NORMALS), np.empty(count)
    take_over(normals, rng)
    draw_normals(normals, out[:7])
    draw_normals(normals, out[7:])
    return out


@pytest.mark.parametrize("seed", [0, 1, 2**70])
def test_the_numbers_are_numpys(seed):
    ours = drawn(np.random.default_rng(seed), 200_000)
    assert (np.abs(ours) > 3.66).sum() > 20
    np.testing.assert_allclose(ours, np.random.default_rng(seed).standard_normal(len(ours)), rtol=1e-10)


@pytest.mark.parametrize("kind", [np.random.PCG64, np.random.MT19937])
def test_the_generator_moves_on_to_other_numbers(kind):
    rng = np.random.Generator(kind(3))
    first, second = drawn(rng, 5000), drawn(rng, 5000)
    assert not set(first) & set(second)
    assert stats.kstest(np.r_[first, second], "norm").pvalue > 0.01
