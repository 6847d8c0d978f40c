import mpmath as mp
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import special

from rmtnum.quadrature import clenshaw_curtis, gauss_jacobi, gauss_legendre


@pytest.mark.parametrize("m", [2, 3, 8, 33, 200])
def test_rules_are_exact_to_their_degree(m):
    for rule, degree in (clenshaw_curtis, m - 1), (gauss_legendre, 2 * m - 1):
        x, w = rule(m, (0, 1))
        powers = np.arange(degree + 1)
        assert (w > 0).all()
        assert_allclose(w @ x[:, None] ** powers, 1 / (powers + 1), rtol=0, atol=1e-15)


@pytest.mark.parametrize(("left", "right"), [(-0.999, 0), (-0.5, 0), (0.5, -0.5), (7.25, 2)])
@pytest.mark.parametrize("m", [5, 120])
def test_gauss_jacobi_gives_beta_integrals(m, left, right):
    x, w = gauss_jacobi(m, (0, 1), left=left, right=right)
    for power in range(8):
        integral = w @ (x ** (left + power) * (1 - x) ** right)
        assert integral == pytest.approx(special.beta(left + power + 1, right + 1), rel=1e-14)


def test_legendre_weights_are_good_to_rounding():
    m = 150
    x, w = gauss_legendre(m)
    with mp.workdps(40):
        roots = [mp.findroot(lambda t: mp.legendre(m, t), (t, t + 1e-15)) for t in x[:75:6]]
        exact = [float(2 * (1 - t**2) / (m * mp.legendre(m - 1, t)) ** 2) for t in roots]
    assert_allclose(w[:75:6], exact, rtol=1e-14)


@pytest.mark.parametrize("rule", [clenshaw_curtis, gauss_legendre])
@pytest.mark.parametrize("interval", [(1, np.inf), (-np.inf, -1), (-np.inf, np.inf)])
def test_infinite_intervals(rule, interval):
    x, w = rule(256, interval)
    exact = np.sqrt(np.pi) / 2 * np.diff(special.erf(interval))[0]
    assert w @ np.exp(-x * x) == pytest.approx(exact, abs=2e-15)


def test_a_caller_cannot_spoil_the_cache():
    gauss_legendre(4, (0, 1)).weights[:] = 0
    assert gauss_legendre(4, (0, 1)).weights.sum() == pytest.approx(1)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: gauss_legendre(0), "m must be a positive integer"),
        (lambda: gauss_legendre(10**6), "m is past the limit"),
        (lambda: clenshaw_curtis(8, (1, 0)), "interval is reversed"),
        (lambda: gauss_jacobi(8, (0, 1), left=-1), "left must be"),
        (lambda: gauss_jacobi(8, (0, np.inf), right=0.5), "right must be 0"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()
