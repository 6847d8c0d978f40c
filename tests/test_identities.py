import numpy as np
import pytest

from rmtnum.identities import both_sides, random_arguments


@pytest.mark.parametrize("beta", [1, 4])
def test_the_sides_agree_also_where_the_root_is_not_the_principal_one(beta):
    left, right = both_sides(beta, *random_arguments(2000, rng=beta))
    assert np.abs(left - right).max() < 1e-13
    assert (left.real < 0).mean() > 0.1


@pytest.mark.parametrize("beta", [1, 4])
def test_the_sides_agree_for_real_z_where_factors_lie_on_the_cut(beta):
    left, right = both_sides(beta, [[-20], [-9], [-5], [1]], np.linspace(0, 2, 41))
    assert np.abs(left - right).max() < 1e-13


@pytest.mark.parametrize(("beta", "gap"), [(1, 0.27432019790921786), (4, 0.8903385846340938)])
def test_z_equal_to_one_gives_the_gap_probability(beta, gap):
    # Computed at 130 digits.
    assert both_sides(beta, -2, 1) == pytest.approx((gap, gap), abs=1e-14)


def test_the_instance_in_section_9_of_the_paper():
    sides = both_sides(4, -1.23456789, -3.1415926535 + 2.7182818284j)
    assert sides == pytest.approx([1.08629916321436 - 0.074671216930551j] * 2, abs=1e-14)


def test_arguments_broadcast_and_keep_their_places():
    s, z = np.array([[1], [-4], [np.inf], [1]]), np.array([0.5, 1j, 2])
    left, _ = both_sides(1, s, z)
    assert left.tolist() == [[pytest.approx(both_sides(1, a, b)[0]) for b in z] for (a,) in s]
    assert left[2] == pytest.approx(1)
    assert both_sides(1, [], 1)[0].shape == (0,)


def test_random_arguments_are_seeded_and_fill_their_ranges():
    s, z = random_arguments(10_001, rng=1)
    np.testing.assert_equal((s, z), random_arguments(10_001, rng=1))
    assert (len(np.unique(s)), len(np.unique(z))) == (251, 10_001)
    assert -8 < s.min() < -7.5
    assert 3.5 < s.max() < 4
    assert np.mean(np.abs(1 - z) ** 2) == pytest.approx(0.5, abs=0.01)
    assert len(np.unique(random_arguments(50, z_per_s=1)[0])) == 50


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((2, 0, 1), "beta must be 1 or 4"),
        ((1, np.nan, 1), "s must not be NaN"),
        ((1, -21, 1), "s is past the limit"),
        ((1, 0, np.nan), "z must be"),
        ((1, 0, 11j), "z must be"),
        ((1, 0, "1"), "z must be"),
        ((1, [0, 1], [1, 2, 3]), "do not broadcast"),
    ],
)
def test_bad_input_is_refused_by_name(arguments, message):
    with pytest.raises(ValueError, match=message):
        both_sides(*arguments)
