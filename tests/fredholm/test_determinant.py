from functools import partial

import numpy as np
import pytest
from scipy import special

import rmtnum as rmt
from rmtnum import fredholm_det, kernels, precise, quadrature

INF = np.inf


def assert_honest(estimate, exact, bound):
    assert np.all(np.abs(estimate.value - exact) <= estimate.error)
    assert np.all(estimate.error <= bound)


@pytest.mark.parametrize(
    "z", [1, -2.5, 3 + 4j, np.linspace(-3, 3, 7), np.exp(1j * np.ones((2, 3)))]
)
def test_rank_one_kernel(z):
    estimate = fredholm_det(lambda x, y: np.exp(x) * np.cos(y), (0, 1), z)
    assert_honest(estimate, 1 - z * (np.e * (np.cos(1) + np.sin(1)) - 1) / 2, 2e-13)
    assert np.iscomplexobj(estimate.value) == np.iscomplexobj(z)


def test_mehler_kernel_on_the_whole_line():
    q = 0.3  # the eigenvalues are its powers

    def mehler(x, y):
        exponent = (4 * x * y * q - (1 + q * q) * (x * x + y * y)) / (2 * (1 - q * q))
        return np.exp(exponent) / np.sqrt(np.pi * (1 - q * q))

    exact = np.prod(1 - 0.5j * q ** np.arange(60))
    assert_honest(fredholm_det(mehler, (-INF, INF), 0.5j), exact, 5e-14)


@pytest.mark.parametrize("z", [1, 0.3, -2, 5])
@pytest.mark.parametrize(
    ("kernel", "process", "interval"),
    [
        (kernels.airy, precise.SoftEdge(2), (-2, INF)),
        (kernels.airy, precise.SoftEdge(2), (-9, INF)),
        (kernels.sine, precise.Bulk(2), (0, 4.5)),
        (kernels.sine, precise.Bulk(2), (1000, 1002)),
        (kernels.bessel(-0.9), precise.HardEdge(2, -0.9), (0, 6)),
        (kernels.bessel(2.5), precise.HardEdge(2, 2.5), (0, 40)),
    ],
)
def test_against_high_precision(kernel, process, interval, z):
    exact = float(process.determinant(interval, z, digits=18))
    assert_honest(fredholm_det(kernel, interval, z), exact, 2e-11 * max(1, abs(exact)))


def test_the_usual_bound_is_small():
    assert fredholm_det(kernels.airy, (np.array([-4, -2, 0, 3]), INF)).error.max() < 2e-14


def test_singular_kernel_on_the_half_line():
    assert_honest(fredholm_det(kernels.laguerre(3, -0.5), (0, INF), 0.5), 0.5**3, 5e-14)


def test_scipys_airy_function_may_fail_near_infinity():
    def kernel(x, y):
        return special.airy((x + y) / 2)[0] / 2

    exact = float(precise.SoftEdge(1).probability(0, (0, INF)))
    for rule in None, quadrature.clenshaw_curtis:
        assert_honest(fredholm_det(kernel, (0, INF), rule=rule), exact, 2e-14)


def test_a_union_is_the_interval_that_it_fills():
    whole = float(precise.Bulk(2).probability(0, (0, 2)))
    for union in (
        [(0, 0.5), (0.5, 2)],
        ((1, 2), (0, 1), (5, 5)),
        [[0, 1], [1, 2]],
        zip([0, 1], [1, 2], strict=True),
    ):
        assert_honest(fredholm_det(kernels.sine, union), whole, 2e-14)


def test_matrix_kernel_of_rank_one_blocks():
    matrix = [[lambda x, y: x * y, lambda x, y: x], [lambda x, y: 2 * y, lambda x, y: 0.25]]
    exact = np.linalg.det(np.eye(2) - 0.5 * np.array([[1 / 3, 3], [2 / 3, 0.75]]))
    assert_honest(fredholm_det(matrix, [(0, 1), (0, 3)], 0.5), exact, 5e-14)


def test_ends_and_z_broadcast():
    b, z = np.array([[0.0], [1], [2]]), np.array([1, 2j])
    assert_honest(fredholm_det(lambda x, y: 1, (0, b), z), 1 - z * b, 5e-14)
    assert fredholm_det(kernels.sine, ([], 1)).value.shape == (0,)
    assert tuple(fredholm_det(kernels.sine, (INF, INF))) == (1, 0)


def test_a_fixed_number_of_nodes_reports_its_true_error():
    estimate = fredholm_det(lambda x, y: x * y, (0, 1), nodes=1)
    assert tuple(estimate) == pytest.approx((3 / 4, 3 / 4 - 2 / 3))


@pytest.mark.parametrize(
    ("kernel", "exact"),
    [
        (np.minimum, np.cos(1)),
        (lambda x, y: (x * y) ** -0.45 / 20, 0.5),
        (lambda x, y: (x < 0.3) * (y < 0.3), 0.7),
    ],
)
def test_slow_convergence_warns_and_shows_in_the_error(kernel, exact):
    with pytest.warns(rmt.AccuracyWarning, match="not converged") as caught:
        estimate = fredholm_det(kernel, (0, 1))
    assert 1e-9 < abs(estimate.value - exact) <= estimate.error
    assert caught[0].filename == __file__


def test_a_loose_tolerance_is_met_by_a_rough_kernel():
    assert_honest(fredholm_det(np.minimum, (0, 1), tol=1e-3), np.cos(1), 1e-3)


@pytest.mark.filterwarnings("ignore::rmtnum.AccuracyWarning")
@pytest.mark.parametrize("tol", [0.1, 1e-2, 1e-4])
def test_a_loose_tolerance_is_not_met_by_accident(tol):
    assert_honest(fredholm_det(lambda x, y: (x < 0.3) * (y < 0.3), (0, 1), tol=tol), 0.7, 0.1)


@pytest.mark.parametrize(
    ("kernel", "interval", "exact"),
    [
        (kernels.hermite(1), (-1000, 1000), 0.5),
        (kernels.hermite(1), (-1000, INF), 0.5),
        (kernels.hermite(5), (-1e6, 1e6), 1 / 32),
        (kernels.laguerre(1, 1e5), (0, INF), 0.5),
        (lambda x, y: np.exp(-x - y), (0, 1e8), 0.75),
        (lambda x, y: 1e6 * np.exp(-1e6 * (x + y)), (0, INF), 0.75),
        (lambda x, y: (x - y) * np.exp(-(x * x + y * y) / 2), (-2000, 2000), 1 + np.pi / 8),
    ],
)
def test_a_kernel_between_the_nodes_is_not_overlooked(kernel, interval, exact):
    with pytest.warns(rmt.AccuracyWarning):
        estimate = fredholm_det(kernel, interval, 0.5)
    assert abs(estimate.value - exact) <= estimate.error


def test_a_kernel_that_is_really_negligible_does_not_warn():
    assert_honest(fredholm_det(kernels.airy, ([12, 30, 1e6], INF)), 1, 1e-14)
    assert_honest(fredholm_det(lambda x, y: 0, (-INF, INF)), 1, 1e-14)


@pytest.mark.parametrize("z", [np.arange(6), [1, 5]])
def test_a_nilpotent_kernel_has_determinant_one(z):
    estimate = fredholm_det(lambda x, y: 100 * np.sin(x) * np.cos(y), (0, 2 * np.pi), z)
    assert_honest(estimate, 1, 1e-15 * (1 + 100 * np.pi * np.max(z)) ** 2)


def test_overflow_warns():
    with pytest.warns(rmt.AccuracyWarning):
        assert fredholm_det(kernels.airy, (-1e6, INF)).error == INF


def test_extended_precision_is_taken():
    estimate = fredholm_det(lambda x, y: np.longdouble(x * y), (0, 1), np.longdouble(2))
    assert_honest(estimate, 1 / 3, 2e-14)


def test_a_rule_of_ones_own_cures_a_singularity():
    rule = partial(quadrature.gauss_jacobi, left=-0.9)
    assert_honest(fredholm_det(lambda x, y: (x * y) ** -0.45 / 20, (0, 1), rule=rule), 0.5, 2e-14)


SINE = kernels.sine


@pytest.mark.parametrize(
    ("arguments", "options", "message"),
    [
        ((lambda x, y: np.sin(x - y) / (x - y), (0, 1)), {}, "kernel returned NaN at x = "),
        ((lambda x, y: x * np.nan, (0, INF)), {}, "kernel returned NaN"),
        ((lambda x, y: 1 / (x - y), (0, 1)), {}, "kernel returned an infinite value"),
        ((lambda x, y: np.ones(3), (0, 1)), {}, "kernel must return one number"),
        ((lambda x, y: None, (0, 1)), {}, "kernel must return one number"),
        ((lambda x, y: np.float32(x * y), (0, 1)), {}, "double precision"),
        ((3, (0, 1)), {}, "kernel must be a function"),
        (([[SINE, SINE], [SINE]], [(0, 1), (1, 2)]), {}, "ragged"),
        (([[SINE]], [(0, 1), (1, 2)]), {}, "interval must list one pair"),
        ((SINE, [(0, 1), (0.5, 2)]), {}, "overlap"),
        ((SINE, [(j, j + 1) for j in range(33)]), {}, "intervals is past the limit"),
        ((SINE, np.array([[0, 1], [2, 3]])), {}, "interval is ambiguous"),
        ((SINE, (1, 0)), {}, "interval is reversed"),
        ((SINE, (0, np.nan)), {}, "right end of interval must not be NaN"),
        ((SINE, (0, 1), np.nan), {}, "z must be"),
        ((SINE, (0, 1)), {"tol": 0}, "tol must be"),
        ((SINE, (0, 1)), {"nodes": 5000}, "nodes is past the limit"),
        ((SINE, (0, 1)), {"rule": "gauss"}, "rule must be"),
    ],
)
def test_bad_input(arguments, options, message):
    with pytest.raises(ValueError, match=message):
        fredholm_det(*arguments, **options)
