"""The relations between the processes that the paper states."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy import special

import rmtnum as rmt
from rmtnum.quadrature import gauss_legendre

INF = np.inf
K = np.arange(40)
BETAS = [1, 2, 4]


@given(st.sampled_from(BETAS), st.floats(0, 20))
def test_mass_and_mean_in_the_bulk(beta, s):  # (2.8)
    counts = rmt.Bulk(beta).probability(K, (0, s)).value
    assert counts.sum() == pytest.approx(1, abs=1e-14)
    assert K @ counts == pytest.approx(s, abs=2e-13)


@pytest.mark.parametrize(("beta", "k"), [(1, 0), (1, 2), (2, 0), (2, 9), (4, 0), (4, 1)])
def test_mass_and_mean_of_a_spacing(beta, k):  # (2.7)
    s, weights = gauss_legendre(200, (0, k + 10))
    density = rmt.Bulk(beta).spacing(k).pdf(s)
    assert (weights @ density, weights @ (s * density)) == pytest.approx((1, k + 1), abs=2e-13)


@given(st.floats(-9, 5))
def test_mass_and_mean_at_the_soft_edge(s):  # (9.3) and (9.4)
    ai, slope, *_ = special.airy(s)
    counts = rmt.SoftEdge(2).probability(K, (s, INF)).value
    assert counts.sum() == pytest.approx(1, abs=1e-14)
    trace = (2 * s * s * ai * ai - 2 * s * slope * slope - ai * slope) / 3
    assert K @ counts == pytest.approx(trace, abs=1e-13)


@pytest.mark.parametrize(
    ("orthogonal", "symplectic", "interval"),
    [
        (rmt.SoftEdge(1), rmt.SoftEdge(4), (-6, INF)),
        (rmt.HardEdge(1, 0.25), rmt.HardEdge(4, 2.5), (0, 90)),
    ],
)
def test_interlacing(orthogonal, symplectic, interval):  # (6.14) and (7.12)
    pairs = orthogonal.probability(K, interval).value.reshape(-1, 2).sum(axis=1)
    assert_allclose(symplectic.probability(K[:20], interval).value, pairs, atol=1e-14)


@pytest.mark.parametrize(
    ("process", "interval"),
    [(rmt.Bulk(2), (0, 3.3)), (rmt.SoftEdge(2), (-5, INF)), (rmt.HardEdge(2, 0.3), (0, 70))],
)
def test_the_two_factors_multiply_to_the_unitary_law(process, interval):  # (5.7), (6.7), (7.7)
    product = np.convolve(process.e_plus(K, interval).value, process.e_minus(K, interval).value)
    assert_allclose(product[:40], process.probability(K, interval).value, atol=2e-14)


@pytest.mark.parametrize(
    ("process", "interval"), [(rmt.SoftEdge(1), (-5, INF)), (rmt.HardEdge(1, -0.3), (0, 70))]
)
def test_the_papers_recursion(process, interval):  # (6.17) = (7.15)
    plus, minus = process.e_plus(K, interval).value, process.e_minus(K, interval).value
    weights = special.comb(2 * K, K) / 2.0 ** (2 * K + 1) / (K + 1)
    counts = []
    for k in range(6):
        counts.append(plus[k] - weights[:k] @ counts[::-2][:k])
        counts.append((plus[k] + minus[k]) / 2 - counts[-1])
    assert_allclose(process.probability(K[:12], interval).value, counts, atol=1e-14)


@given(st.floats(0, 400))
def test_half_integer_orders_are_the_sine_kernels(s):
    bulk, interval = rmt.Bulk(2), (0, 2 * np.sqrt(s) / np.pi)
    for alpha, half in (0.5, bulk.e_minus), (-0.5, bulk.e_plus):
        hard = rmt.HardEdge(2, alpha).probability(K, (0, s))
        assert_allclose(hard.value, half(K, interval).value, atol=1e-14)


def assert_rate(errors, sizes, exponent):
    rates = np.diff(np.log(errors)) / np.diff(np.log(sizes))
    assert_allclose(rates, exponent, atol=0.07)


@pytest.mark.parametrize("beta", BETAS)
def test_hard_to_soft_transition(beta):
    soft, orders, errors = (
        rmt.SoftEdge(beta).probability(K, (-2, INF)).value,
        [150, 1500, 15000],
        [],
    )
    for order in orders:
        alpha = {1: (order - 1) / 2, 2: order, 4: order + 1}[beta]
        end = order**2 + 4 * order * (order / 2) ** (1 / 3)
        errors.append(np.abs(rmt.HardEdge(beta, alpha).probability(K, (0, end)).value - soft).max())
    assert_rate(errors, orders, -2 / 3)


@pytest.mark.parametrize(
    ("finite", "limit", "exponent"),
    [
        (
            lambda n: (rmt.Gaussian(2, n), (0, 1.3 * np.pi / np.sqrt(2 * n))),
            (rmt.Bulk(2), (0, 1.3)),
            -1,
        ),
        (
            lambda n: (rmt.Gaussian(2, n), (np.sqrt(2 * n) - np.sqrt(2) / n ** (1 / 6), INF)),
            (rmt.SoftEdge(2), (-2, INF)),
            -2 / 3,
        ),
        (
            lambda n: (rmt.Laguerre(2, n, 1), (4 * n + 2 - 4 * (2 * n) ** (1 / 3), INF)),
            (rmt.SoftEdge(2), (-2, INF)),
            -2 / 3,
        ),
        (lambda n: (rmt.Laguerre(2, n, 1.5), (0, 5 / n)), (rmt.HardEdge(2, 1.5), (0, 20)), -1),
    ],
)
def test_finite_ensembles_approach_their_limits(finite, limit, exponent):
    def counts(process, interval):
        return process.probability(K, interval).value

    sizes = [100, 1000, 10_000]
    errors = [np.abs(counts(*finite(n)) - counts(*limit)).max() for n in sizes]
    assert_rate(errors, sizes, exponent)
