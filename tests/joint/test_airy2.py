import numpy as np
import pytest

from rmtnum import joint, kernels
from rmtnum.quadrature import gauss_legendre

# Of F₂: the moments from Prähofer and Spohn's table, and the values computed at 130 digits.
MEAN, VARIANCE = -1.7710868074116016, 0.8131947928329576
F2 = {-2: 0.41322414250512257, 3: 0.9999970059566077}


def by_determinant(t, s1, s2, m):
    """(8.5) by the plain method (8.3)."""
    (x, y), weights = gauss_legendre(m, ([s1, s2], 11))
    k0, ahead, behind = kernels.airy, kernels.airy2(t), kernels.airy2(-t)
    blocks = [[k0(x[:, None], x), ahead(x[:, None], y)], [behind(y[:, None], x), k0(y[:, None], y)]]
    return np.linalg.det(np.eye(2 * m) - np.block(blocks) * weights.ravel())


@pytest.mark.parametrize("t", [0.01, 0.05, 0.25, 1, 1.49, 1.51, 4, 100])
def test_the_distribution_against_the_plain_determinant(t):
    s1, s2 = np.array([(-2, -2.02), (-4.5, -3.9), (0.5, -3), (-1, 2)]).T
    value, error = joint.airy2_cdf(t, s1, s2)
    m = round(45 + 20 / np.sqrt(t))
    expected = [by_determinant(t, *pair, m) for pair in zip(s1, s2, strict=True)]
    assert (np.abs(value - expected) <= error).all()
    assert error.max() < 1e-13


@pytest.mark.parametrize(("t", "x", "y"), [(1, -1, -2), (2, -2.5, -1)])
def test_the_distribution_solves_the_differential_equation_8_8(t, x, y):
    u = 0.2 * np.polynomial.chebyshev.chebpts1(9)
    values = np.log(joint.airy2_cdf(t + u[:, None, None], x + u[:, None], y + u).value)
    derive = np.linalg.inv(np.vander(u, increasing=True))[:4] * [[1], [1], [2], [6]]
    g, g_t = np.einsum("ai,bj,ck,ijk->abc", derive[:2], derive, derive, values)
    right = (
        g[2, 1] * (2 * g[0, 2] + g[1, 1] - g[2, 0] + x - y - t**2)
        - g[1, 2] * (2 * g[2, 0] + g[1, 1] - g[0, 2] - x + y - t**2)
        + g[3, 0] * (g[1, 1] + g[0, 2])
        - g[0, 3] * (g[2, 0] + g[1, 1])
    )
    assert t * (g_t[2, 0] - g_t[0, 2]) == pytest.approx(right, rel=1e-5)


def test_the_distribution_in_its_limits():
    t = np.array([0, np.inf, -1e300, 1, 1, 0.1, 1e-300])
    s1, s2 = [3, 3, -2, np.inf, -np.inf, 1e6, -2], [-2, -2, -2, -2, 0, 1e6, -2]
    expected = [F2[-2], F2[3] * F2[-2], F2[-2] ** 2, F2[-2], 0, 1, F2[-2]]
    value, error = joint.airy2_cdf(t, s1, s2)
    assert (np.abs(value - expected) <= error).all()


def test_the_distribution_broadcasts_and_is_even_in_time():
    value = joint.airy2_cdf([[-2], [2]], [-1, 0, 1], -1).value
    assert value.shape == (2, 3)
    np.testing.assert_equal(value[0], value[1])
    assert value[0, 1] == joint.airy2_cdf(2, 0, -1).value


@pytest.mark.parametrize(("t", "expected"), [(1, 0.30326251453315), (-2.5, 0.10819918288502)])
def test_the_covariance_against_a_separate_computation(t, expected):
    # Hoeffding's formula on 64 × 64 Gauss nodes in (−9, 9)², each by the plain method (8.3).
    value, error = joint.airy2_covariance(t)
    assert abs(value - expected) <= error < 2e-13


def test_the_covariance_at_a_short_time_against_gauss_rules():
    t = 0.05
    s, weights = gauss_legendre(56, (-8, 8.5))
    s, (d, offset_weights) = s[:, None], gauss_legendre(28, (0, 13 * np.sqrt(t)))
    crossing = joint.airy2_cdf(0, s, s).value - joint.airy2_cdf(t, s, s + d).value
    value, error = joint.airy2_covariance(t)
    assert abs(value - (VARIANCE - 2 * weights @ crossing @ offset_weights)) <= error < 2e-13


def test_the_covariance_near_zero_follows_8_6():
    t = np.array([0, 1e-300, 1e-8])
    value, error = joint.airy2_covariance(t)
    assert (np.abs(value - (VARIANCE - t)) <= error).all()


def test_the_constant_of_8_7_is_twice_the_mean():
    t = np.array([12.0, 16, 24, 40])
    scaled = (joint.airy2_covariance(t).value - t**-2) * t**4
    assert np.polyfit(t**-2, scaled, 3)[-1] == pytest.approx(2 * MEAN, abs=1e-6)


def test_the_covariance_far_out():
    t = np.array([[300, -1e5], [1e200, np.inf]])
    value, error = joint.airy2_covariance(t)
    assert (np.abs(value - (t**-2.0 + 2 * MEAN * t**-4.0)) <= error).all()
    assert joint.airy2_covariance([]).value.shape == (0,)


def test_bad_input_is_refused_by_name():
    with pytest.raises(ValueError, match="t must not be NaN"):
        joint.airy2_covariance([1, np.nan])
    with pytest.raises(ValueError, match="s2 must be a real"):
        joint.airy2_cdf(1, 0, "1")
