import numpy as np
import pytest

import rmtnum as rmt
from rmtnum import joint
from rmtnum.quadrature import gauss_legendre

CDFS = [joint.sum_cdf, joint.independent_sum_cdf, joint.gap_cdf]
PDFS = [joint.sum_pdf, joint.gap_pdf]


def test_the_mean_and_variance_of_the_gap():
    # Computed separately, to twelve places.
    value, error = joint.gap_moments()
    assert value[:2] == pytest.approx([1.904350489721, 0.683252055105], abs=5e-13)
    assert error.max() < 2e-13


def test_the_means_are_those_of_table_10():
    first, second = -1.7710868074, -3.6754372971
    assert joint.sum_moments().value[0] == pytest.approx(first + second, abs=2e-10)
    assert joint.gap_moments().value[0] == pytest.approx(first - second, abs=2e-10)


def test_the_densities_are_integrals_of_the_joint_density():
    y, weights = gauss_legendre(80, (-10, 5))
    gaps = np.array([0.1, 1, 2.5, 6])
    value, error = joint.gap_pdf(gaps)
    assert (np.abs(value - joint.top_two_pdf(y + gaps[:, None], y).value @ weights) <= error).all()
    u, weights = gauss_legendre(60, (0, 14))
    sums = np.array([[-9], [-5], [0]])
    value, error = joint.sum_pdf(sums.ravel())
    integral = joint.top_two_pdf((sums + u) / 2, (sums - u) / 2).value @ weights / 2
    assert (np.abs(value - integral) <= error).all()


@pytest.mark.parametrize(
    ("cdf", "pdf", "moments", "support"),
    [
        (joint.sum_cdf, joint.sum_pdf, joint.sum_moments, (-17, 8)),
        (joint.gap_cdf, joint.gap_pdf, joint.gap_moments, (0, 13)),
    ],
)
def test_distribution_density_and_moments_belong_together(cdf, pdf, moments, support):
    ends = np.linspace(*support, 9)[1:]
    s, weights = gauss_legendre(100, (support[0], ends))
    masses = pdf(s).value * weights
    assert cdf(ends).value == pytest.approx(masses.sum(axis=-1), abs=2e-14)
    mean, variance, skewness, kurtosis = moments().value
    standard = (s[-1] - mean) / np.sqrt(variance)
    powers = [masses[-1] @ standard**p for p in range(5)]
    assert powers == pytest.approx([1, 0, 1, skewness, kurtosis + 3], abs=2e-11)


def test_the_convolution_against_the_laws_of_the_single_levels():
    edge = rmt.SoftEdge(2)
    x, weights = gauss_legendre(90, (-9, 9))
    s = np.array([-9, -6.5, -5, -2])
    expected = edge.largest(2).cdf(s[:, None] - x) @ (weights * edge.largest(1).pdf(x))
    assert joint.independent_sum_cdf(s).value == pytest.approx(expected, abs=1e-12)


def test_the_two_levels_repel_quadratically():
    small, smaller = joint.gap_pdf([2e-3, 1e-3]).value
    assert small / smaller == pytest.approx(4, rel=1e-5)


@pytest.mark.parametrize("cdf", CDFS)
def test_distribution_functions_rise_from_zero_to_one(cdf):
    value, error = cdf([-np.inf, *np.linspace(-20, 20, 4001), np.inf])
    assert (value[0], value[-1]) == (0, 1)
    assert np.diff(value).min() > -4e-15
    assert error.max() < 1e-13


@pytest.mark.parametrize("pdf", PDFS)
def test_densities_are_never_negative_and_vanish_far_out(pdf):
    assert pdf(np.linspace(-20, 20, 4001)).value.min() == 0
    assert pdf([[-np.inf], [1e6]]).value.tolist() == [[0], [0]]


@pytest.mark.parametrize("function", CDFS + PDFS)
def test_nan_is_refused(function):
    with pytest.raises(ValueError, match="s must not be NaN"):
        function([0, np.nan])
