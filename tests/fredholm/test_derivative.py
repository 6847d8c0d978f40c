import numpy as np
import pytest
from scipy import special

import rmtnum as rmt
from rmtnum import fredholm_derivative, kernels, precise

K = np.arange(6)
TAIL = (-2, np.inf)


def assert_honest(estimate, exact, bound):
    assert np.all(np.abs(estimate.value - np.array(exact, dtype=float)) <= estimate.error)
    assert np.all(estimate.error <= bound)
    assert np.isrealobj(estimate.value)


@pytest.mark.parametrize("radius", [None, 1, 0.5])
def test_plain_form_gives_the_counts(radius):
    exact = precise.SoftEdge(2).probability(K, TAIL)
    assert_honest(fredholm_derivative(kernels.airy, TAIL, K, radius=radius), exact, 1e-13)


@pytest.mark.parametrize("radius", np.geomspace(1e-6, 1e6, 13))
def test_the_bound_holds_for_a_poor_radius(radius):
    exact = precise.Bulk(2).probability([6], (0, 5))
    assert_honest(fredholm_derivative(kernels.sine, (0, 5), 6, radius=radius), exact, np.inf)


@pytest.mark.parametrize("radius", [None, 0.5])
def test_roots_of_a_rank_one_determinant(radius):
    def kernel(x, y):  # not symmetric; its eigenvalue is 1/4
        return x * y * y

    root = special.binom(0.5, K)
    in_z = fredholm_derivative(kernel, (0, 1), K, form="sqrt_z", radius=radius)
    assert_honest(in_z, (K == 0) - root * (-1.0) ** K / 4, 2e-13)
    outside = fredholm_derivative(kernel, (0, 1), K, form="sqrt_det", radius=radius)
    assert_honest(outside, np.sqrt(0.75) * root / 3.0**K, 2e-13)


def test_root_of_the_gse_determinant():
    estimate = fredholm_derivative(kernels.gse_matrix(), TAIL, K, form="sqrt_det")
    assert_honest(estimate, precise.SoftEdge(4).probability(K, TAIL), 1e-13)


def test_root_of_the_gse_determinant_is_honest_where_it_is_ill_conditioned():
    estimate = fredholm_derivative(kernels.gse_matrix(), (-6, 16), K[:3], form="sqrt_det")
    assert_honest(estimate, precise.SoftEdge(4).probability(K[:3], (-6, np.inf)), 1e-8)


def test_a_circle_around_a_branch_point_gives_no_number():
    with pytest.warns(rmt.AccuracyWarning):
        estimate = fredholm_derivative(lambda x, y: 0.9, (0, 1), 1, form="sqrt_det", radius=1)
    assert estimate.error == np.inf


def test_empty_interval():
    assert fredholm_derivative(kernels.sine, (1, 1), [0, 1]).value.tolist() == [1, 0]


@pytest.mark.parametrize(
    ("k", "options", "message"),
    [
        (-1, {}, "k must be a non-negative integer"),
        (0.5, {}, "k must be a non-negative integer"),
        (10**6, {}, "k is past the limit"),
        (1, {"form": "log"}, "form must be"),
        (1, {"radius": 0}, "radius must be"),
        (1, {"form": "sqrt_z", "radius": 1}, "radius must be below 1"),
    ],
)
def test_bad_input(k, options, message):
    with pytest.raises(ValueError, match=message):
        fredholm_derivative(kernels.sine, (0, 1), k, **options)
