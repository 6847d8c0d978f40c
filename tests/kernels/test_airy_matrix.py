import numpy as np
import pytest
from scipy import special

from rmtnum._kernels.airy_matrix import gse_matrix, sign_matrix
from rmtnum.quadrature import gauss_legendre


def integral_from(start, function):
    edges = np.linspace(start, 20, 301)
    nodes, weights = gauss_legendre(12, (edges[:-1], edges[1:]))
    return np.sum(weights * function(nodes))


def as_printed(x, y):
    """(2.17), for x ≠ y."""

    def ai(t):
        return special.airy(t)[0]

    (p, dp, *_), (q, dq, *_) = special.airy(x), special.airy(y)
    k_airy = (p * dq - dp * q) / (x - y)
    slope = (p * y * q - dp * dq + k_airy) / (x - y)
    tail_x, tail_y = integral_from(x, ai), integral_from(y, ai)
    k_tail = integral_from(x, lambda t: (ai(t) * dq - special.airy(t)[1] * q) / (t - y))
    return [
        [k_airy - p * tail_y / 2, -slope - p * q / 2],
        [-k_tail + tail_x * tail_y / 2, k_airy - q * tail_x / 2],
    ]


@pytest.mark.parametrize(("x", "y"), [(0.5, -1), (-2, -7.5), (6, 1), (-30, -31), (-95, -100)])
def test_the_entries_are_half_those_of_the_paper(x, y):
    entries = [[2 * entry(x, y) for entry in row] for row in gse_matrix()]
    np.testing.assert_allclose(entries, as_printed(x, y), rtol=0, atol=1e-14 * (5 + y * y / 10))


def test_the_entries_broadcast_and_vanish_far_out():
    x = np.array([-3, 0, 1e9, np.inf])
    (s, sd), (is_, adjoint) = [[entry(x[:, None], x) for entry in row] for row in gse_matrix()]
    np.testing.assert_allclose([adjoint, sd, is_], [s.T, -sd.T, -is_.T], rtol=0, atol=3e-16)
    assert s[:2, :2].all()
    assert not s[2:].any()


@pytest.mark.parametrize(("x", "message"), [(-101, "past the limit"), (np.nan, "x must not be")])
def test_bad_arguments_are_refused(x, message):
    with pytest.raises(ValueError, match=message):
        gse_matrix()[0][0](x, 0)


def test_the_sign_matrix_integrates_to_rounding():
    x, weights = gauss_legendre(20, (0, 1))
    result = sign_matrix(20) @ (np.sqrt(weights) * np.exp(x)) / np.sqrt(weights)
    assert result == pytest.approx(np.exp(x) - (1 + np.e) / 2, abs=1e-14)
