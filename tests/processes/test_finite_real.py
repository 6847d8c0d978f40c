import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import special, stats

from rmtnum import Gaussian, HardEdge, Laguerre, SoftEdge, moments, sampling


def test_one_level_is_normal_in_both_tails():
    x = np.array([-30, -8, -1, 0.3, 8, 30])
    law = Gaussian(1, 1).largest()
    assert_allclose(law.cdf(x), special.ndtr(x), rtol=1e-12)
    assert_allclose(law.sf(x), special.ndtr(-x), rtol=1e-12)


def test_two_levels_have_their_closed_form():
    # The centre is normal with variance ½, and the half gap is Rayleigh with mean square 1.
    x, law = np.linspace(-2, 12, 29), Gaussian(1, 2).largest()
    expected = special.ndtr(-np.sqrt(2) * x) + np.exp(-x * x / 2) * special.ndtr(x) / np.sqrt(2)
    assert_allclose(law.sf(x), expected, rtol=1e-12)
    mean, part, skewness, kurtosis = stats.rayleigh(scale=0.5**0.5).stats("mvsk")
    share = part / (part + 0.5)
    value, error = moments(law)
    wrong = np.abs(value - [mean, part + 0.5, skewness * share**1.5, kurtosis * share**2])
    assert (wrong <= np.minimum(error, 5e-11)).all()


@pytest.mark.parametrize("n", [5, 6])
def test_goe_ends_mirror_each_other(n):
    x, goe = np.linspace(0, 12, 25), Gaussian(1, n)
    assert_allclose(goe.smallest().cdf(-x), goe.largest().sf(x), rtol=1e-12)
    assert_allclose(goe.smallest(n).sf(x), goe.largest().sf(x), rtol=1e-12)


@pytest.mark.parametrize("n", [2, 7, 500])
def test_smallest_level_is_exponential_at_alpha_zero(n):
    x, law = np.geomspace(1e-200, 40, 60) / n, Laguerre(1, n, 0).smallest()
    assert_allclose(law.cdf(x), -np.expm1(-n * x / 2), rtol=1e-12)
    assert_allclose(law.pdf(x), n / 2 * np.exp(-n * x / 2), rtol=1e-9, atol=1e-11 * n)


@pytest.mark.parametrize(("n", "alpha"), [(3, -0.9), (4, 2.5), (9, 30)])
def test_loe_ends_follow_the_tridiagonal_model(n, alpha):
    levels, loe = sampling.laguerre(1, n, alpha, size=10_000, rng=n), Laguerre(1, n, alpha)
    assert stats.kstest(levels[:, 0], loe.smallest().cdf).pvalue > 0.01
    assert stats.kstest(levels[:, -1], loe.largest().cdf).pvalue > 0.01


def test_goe_approaches_the_soft_edge():
    s = np.linspace(-4, 2, 13)
    limit = SoftEdge(1).probability(0, (s, np.inf)).value
    small, large = (
        np.abs(Gaussian(1, n).largest().cdf(np.sqrt(2 * n) + s / 2**0.5 / n ** (1 / 6)) - limit)
        for n in (64, 512)
    )
    assert 1.8 < small.max() / large.max() < 2.2  # the scaling (2.4) is off by n^(−1/3)


def test_loe_approaches_the_hard_edge():
    s = np.geomspace(1, 100, 9)
    limit = HardEdge(1, 0.7).probability(0, (0, s)).value
    small, large = (
        np.abs(Laguerre(1, n, 0.7).smallest().sf(s / (4 * n)) - limit) for n in (50, 500)
    )
    assert 9.5 < small.max() / large.max() < 10.5


def test_laws_pickle():
    law = Laguerre(1, 3, 1).largest()
    assert pickle.loads(pickle.dumps(law)).sf(10) == law.sf(10)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Gaussian(4, 5), r"beta must be 1 or 2 at finite n.*SoftEdge\(4\)"),
        (lambda: Laguerre(4, 5, 1), "beta must be 1 or 2 at finite n"),
        (lambda: Gaussian(1, 5).largest(2), "k must be 1 or n at beta = 1"),
        (lambda: Laguerre(1, 5, 0).smallest(6), "k must be at most n"),
        (lambda: Gaussian(1, 5).probability(0, (0, 1)), r"beta must be 2.*largest\(\)"),
        (lambda: Gaussian(1, 5).joint_probability([0], [(0, 1)]), "beta must be 2"),
        (lambda: Gaussian(1, 2.5), "n must be a positive integer"),
    ],
)
def test_what_does_not_exist_says_what_does(call, message):
    with pytest.raises(ValueError, match=message):
        call()
