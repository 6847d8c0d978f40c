import numpy as np
import pytest
from scipy import special

from rmtnum._kernels.extended_airy import airy2
from rmtnum.quadrature import gauss_legendre


@pytest.mark.parametrize(
    ("t", "x", "y"),
    [
        (0, -3, 2),
        (1, -30, -29),
        (200, 1, -4),
        (-0.05, -1, -1.1),
        (-0.3, -8, -7),
        (-0.5, -3, 1),
        (-1.9, -0.5, 3),
        (-2.1, 0, 0),
        (-50, -2, 1),
    ],
)
def test_against_the_defining_integral(t, x, y):
    start, end = (0, 45 / max(t, 1)) if t >= 0 else (45 / t, 0)
    edges = np.linspace(start, end, 60 + int(abs(start) ** 1.5 / 8))
    xi, weights = gauss_legendre(30, (edges[:-1], edges[1:]))
    integral = np.sum(weights * np.exp(-t * xi) * special.airy(x + xi)[0] * special.airy(y + xi)[0])
    assert airy2(t)(x, y) == pytest.approx(integral if t >= 0 else -integral, abs=1e-14)


@pytest.mark.parametrize("t", [-1e300, -3, -1e-9, 0, 1e300])
def test_it_broadcasts_and_vanishes_far_out(t):
    values = airy2(t)(np.array([[0], [1e17], [np.inf]]), [0, 1])
    assert values.shape == (3, 2)
    assert values[0, 0] != 0
    assert not values[1:].any()


@pytest.mark.parametrize("t", [np.nan, np.inf, 1j, [1, 2]])
def test_a_bad_time_is_refused_by_name(t):
    with pytest.raises(ValueError, match="t must be"):
        airy2(t)
