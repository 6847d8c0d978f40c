"""E(k; J) against high precision, with the error bound held to account."""

import mpmath as mp
import numpy as np
import pytest

import rmtnum as rmt
from rmtnum import precise

INF = np.inf


def assert_honest(estimate, exact, accuracy=2e-14, bound=5e-14):
    miss = np.abs(estimate.value - np.array(exact, dtype=float))
    assert np.all(miss <= np.minimum(estimate.error, accuracy)), (miss, estimate.error)
    assert np.all(estimate.error <= bound)


def against_precise(name, arguments, interval, **options):
    k = range(24)
    exact = getattr(precise, name)(*arguments).probability(k, interval, digits=17)
    process = getattr(rmt, name)(*arguments)
    assert_honest(process.probability(k, interval), exact, **options)
    assert_honest(process.probability(0, interval), exact[0], **options)  # has a route of its own


@pytest.mark.parametrize("beta", [1, 2, 4])
class TestLimits:
    @pytest.mark.parametrize("s", [1e-3, 0.5, 2.125, 6, 17.3])
    def test_bulk(self, beta, s):
        against_precise("Bulk", (beta,), (0, s))

    @pytest.mark.parametrize("s", [-18, -7, -2, 0.3, 3, 9])
    def test_soft_edge(self, beta, s):
        against_precise("SoftEdge", (beta,), (s, INF))

    @pytest.mark.parametrize("alpha", [-0.999, -0.5, 0, 0.75, 3.5])
    @pytest.mark.parametrize("s", [1e-6, 6, 200])
    def test_hard_edge(self, beta, alpha, s):
        against_precise("HardEdge", (beta, alpha), (0, s))

    @pytest.mark.parametrize("order", [40, 999])
    def test_hard_edge_of_large_order(self, beta, order):
        alpha = {1: (order - 1) / 2, 2: order, 4: order + 1}[beta]
        s = (order + 4 * order ** (1 / 3)) ** 2
        against_precise("HardEdge", (beta, alpha), (0, s), bound=2e-13)


@pytest.mark.parametrize("s", [1e-6, 6, 200])
def test_alpha_next_to_minus_one(s):
    for beta in 1, 2:
        against_precise("HardEdge", (beta, -1 + 1e-9), (0, s))


@pytest.mark.parametrize(
    ("process", "k", "interval", "exact"),
    [  # Nyström determinants at 130 digits
        (rmt.SoftEdge(1), 5, (-7, INF), 0.29033076176469774),
        (rmt.Bulk(4), 6, (0, 6), 0.651251899777624),
        (rmt.HardEdge(1, -0.75), 1, (0, 6), 0.6779635475569383),
        (rmt.Gaussian(2, 100), 1, (13.5, INF), 0.5523358387991123),
        (rmt.Laguerre(2, 80, 40), 1, (0, 5), 0.4044139521697144),
        (rmt.Laguerre(2, 10, -0.5), 2, (0, 0.25), 0.23295260337747228),
    ],
)
def test_reference_values(process, k, interval, exact):
    assert_honest(process.probability(k, interval), exact)


def counts_from_moments(n, moment, a, b, bottom):
    """By Andréief, the generating function is a quotient of Hankel determinants."""
    with mp.workdps(80):
        inside, whole = (
            mp.matrix([[moment(i + j, y) - moment(i + j, x) for j in range(n)] for i in range(n)])
            for x, y in ((a, b), (bottom, INF))
        )
        roots = mp.unitroots(n + 1)
        values = [mp.det(whole - (1 - w) * inside) / mp.det(whole) for w in roots]
        return [mp.fdot(values, [w**-k for w in roots]).real / (n + 1) for k in range(n + 1)]


@pytest.mark.parametrize("n", [1, 2, 9])
@pytest.mark.parametrize("interval", [(-INF, -1), (-0.3, 0.4), (-2, INF), (-3, 3.5), (-50, 40)])
def test_gue_on_any_interval(n, interval):
    def moment(j, x):
        return mp.sign(x) ** (j + 1) * mp.gammainc(mp.mpf(j + 1) / 2, 0, mp.mpf(x) ** 2)

    exact = counts_from_moments(n, moment, *interval, -INF)
    assert_honest(rmt.Gaussian(2, n).probability(range(n + 1), interval), exact)


@pytest.mark.parametrize(("n", "alpha"), [(1, -0.99), (3, -0.5), (8, 0), (5, 2.25), (4, 30)])
@pytest.mark.parametrize(
    "interval", [(0, 0.7), (1e-200, 5), (1e-7, INF), (0.01, 2), (3, 25), (20, INF), (0, 45)]
)
def test_lue_on_any_interval(n, alpha, interval):
    def moment(j, x):
        return mp.gammainc(j + mp.mpf(alpha) + 1, 0, x)

    exact = counts_from_moments(n, moment, *interval, 0)
    assert_honest(rmt.Laguerre(2, n, alpha).probability(range(n + 1), interval), exact)


@pytest.mark.parametrize(
    ("process", "kernel", "interval"),
    [
        (rmt.SoftEdge(2), rmt.kernels.airy, (-8, -3)),
        (rmt.HardEdge(2, -0.5), rmt.kernels.bessel(-0.5), (0.5, 60)),
        (rmt.HardEdge(2, 7), rmt.kernels.bessel(7), (100, 300)),
    ],
)
def test_inner_intervals_against_cauchys_integral(process, kernel, interval):
    other = rmt.fredholm_derivative(kernel, interval, range(6), radius=1)
    assert process.probability(range(6), interval).value == pytest.approx(other.value, abs=2e-14)


def test_the_smallest_level_of_a_large_square_lue_is_exponential():
    estimate = rmt.Laguerre(2, 10_000, 0).probability(0, (0, 1e-4))
    assert_honest(estimate, np.exp(-1), accuracy=1e-12, bound=1e-12)


@pytest.mark.parametrize("beta", [1, 4])
def test_matrix_kernels_agree_with_the_scalar_one(beta):
    exact = precise.SoftEdge(beta).probability(range(8), (-5, INF), digits=17)
    for interval, method in ((-5, INF), "matrix"), ((-5, 16), "auto"), ((-5, 1e6), "auto"):
        estimate = rmt.SoftEdge(beta).probability(range(8), interval, method=method)
        assert_honest(estimate, exact, accuracy=1e-12, bound=1e-12)
