import numpy as np
import pytest

from rmtnum import joint, kernels, sampling
from rmtnum.quadrature import gauss_legendre

F2_AT_MINUS_2 = 0.41322414250512257  # and E(1) there, computed at 130 digits
ONE_ABOVE_MINUS_2 = 0.5728566528014234


def by_determinants(x, y):
    """The distribution function by (8.22) and the density by the resolvent, on Gauss rules."""
    nodes, weights = (part.ravel() for part in gauss_legendre(40, ([y, x], [x, max(x + 3, 12)])))
    matrix = kernels.airy(nodes[:, None], nodes) * weights
    w = np.exp(2j * np.pi * np.arange(16) / 16)
    generating = [np.linalg.det(np.eye(80) - matrix * np.where(nodes < x, 1 - v, 1)) for v in w]
    points = np.array([x, y])
    border = kernels.airy(nodes[:, None], points)
    resolvent = kernels.airy(points[:, None], points)
    resolvent += border.T * weights @ np.linalg.solve(np.eye(80) - matrix, border)
    density = np.linalg.det(np.eye(80) - matrix) * np.linalg.det(resolvent)
    return np.mean(generating * (1 + 1 / w)).real, density


def test_distribution_and_density_against_plain_determinants():
    rng = np.random.default_rng(1)
    y = rng.uniform(-7, 1, 20)
    x = y + rng.exponential(2, 20)
    expected = np.transpose([by_determinants(*point) for point in zip(x, y, strict=True)])
    for function, reference in zip((joint.top_two_cdf, joint.top_two_pdf), expected, strict=True):
        value, error = function(x, y)
        assert (np.abs(value - reference) <= error).all()
        assert error.max() < 1e-13


def test_the_margins():
    value, error = joint.top_two_cdf([-2, -2, -2, np.inf], [-2, 1, np.inf, -2])
    expected = F2_AT_MINUS_2 + np.array([0, 0, 0, ONE_ABOVE_MINUS_2])
    assert (np.abs(value - expected) <= error).all()


def test_limits_and_shapes():
    x = np.array([-np.inf, -1e6, 1e6, np.inf])
    assert joint.top_two_cdf(x[:, None], x).value == pytest.approx(
        np.kron([[0, 0], [0, 1]], np.ones((2, 2))), abs=1e-14
    )
    assert joint.top_two_pdf(x[:, None], x).value == pytest.approx(np.zeros((4, 4)), abs=1e-14)
    assert joint.top_two_pdf(-3, [-3, -2]).value.tolist() == [0, 0]
    assert isinstance(joint.top_two_cdf(0, -1).value, float)
    assert joint.top_two_cdf([], 0).value.shape == (0,)


def test_the_correlation_has_the_digits_of_the_paper():
    value, error = joint.top_two_correlation()
    assert 0.50564723159 < value - error < value + error < 0.50564723160
    assert error < 1e-13


def test_the_correlation_follows_from_the_variances_of_sum_and_gap():
    # The variances of the two levels are those of Table 10, truncated to ten places.
    covariance = (joint.sum_moments().value[1] - joint.gap_moments().value[1]) / 4
    expected = covariance / np.sqrt(0.8131947928 * 0.5405450473)
    assert joint.top_two_correlation().value == pytest.approx(expected, abs=1e-10)


def test_against_sampled_matrices():
    n = 100
    second, first = sampling.gaussian(2, n, size=3000, rng=1)[:, -2:].T - np.sqrt(2 * n)
    scale = np.sqrt(2) * n ** (1 / 6)
    seen = np.mean((scale * first <= -1.5) & (scale * second <= -3.5))
    assert seen == pytest.approx(joint.top_two_cdf(-1.5, -3.5).value, abs=0.03)


@pytest.mark.parametrize("function", [joint.top_two_cdf, joint.top_two_pdf])
@pytest.mark.parametrize(
    ("x", "y", "message"),
    [(np.nan, 0, "x must not be NaN"), (0, 1j, "y must be a real"), ([1, 2], [1] * 3, "broadcast")],
)
def test_bad_input_is_refused_by_name(function, x, y, message):
    with pytest.raises(ValueError, match=message):
        function(x, y)
