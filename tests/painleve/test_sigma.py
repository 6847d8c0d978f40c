import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import special

import rmtnum as rmt
from rmtnum import kernels
from rmtnum.painleve import (
    _sigma_forms,
    _sigma_solver,
    bulk_gap,
    sigma_bulk,
    sigma_gaussian,
    sigma_hard_edge,
    sigma_laguerre,
)

ZS = [1, 0.999, 0.4]


def assert_represents(solution, s, kernel, interval, z):
    expected = rmt.fredholm_det(kernel, interval, z=z, tol=1e-12).value
    assert_allclose(solution.determinant(s), expected, rtol=0, atol=1e-10)


@pytest.mark.parametrize("z", ZS)
@pytest.mark.parametrize("n", [1, 3, 10])
def test_painleve_iv(n, z):
    s = np.linspace(-7, 7, 29)
    assert_represents(sigma_gaussian(n, z=z), s, kernels.hermite(n), (s, 12), z)


@pytest.mark.parametrize("z", ZS)
def test_painleve_v_in_the_bulk(z):
    s = np.linspace(0, 10, 31)
    assert_represents(sigma_bulk(z=z), s, kernels.sine, (0, s), z)


@pytest.mark.parametrize("z", ZS)
@pytest.mark.parametrize(("n", "alpha"), [(1, 0), (3, 2), (4, -0.9), (10, -0.5), (10, 10)])
def test_painleve_v_for_the_lue(n, alpha, z):
    s = np.geomspace(1e-4, 40, 25)
    assert_represents(sigma_laguerre(n, alpha, z=z), s, kernels.laguerre(n, alpha), (0, s), z)


@pytest.mark.parametrize("z", [1, 0.4])
@pytest.mark.parametrize("alpha", [-0.9, -0.12, 0, 1.5, 10])
def test_painleve_iii(alpha, z):
    s = np.geomspace(1e-3, 600, 25)
    assert_represents(sigma_hard_edge(alpha, z=z), s, kernels.bessel(alpha), (0, s), z)


@pytest.mark.parametrize("beta", [1, 2, 4])
def test_gaps_by_2_31(beta):
    s = np.append(np.linspace(0, 7, 36), 1e-9)
    expected = rmt.Bulk(beta).probability(0, (0, s)).value
    assert_allclose(bulk_gap(s, beta=beta), expected, rtol=0, atol=1e-12)
    assert_array_equal(bulk_gap([-1, np.nan, 50, np.inf], beta=beta), [np.nan, np.nan, 0, 0])


def test_sigma_of_one_normal_level():
    x = np.linspace(-20, 9, 200)
    expected = 2 / (np.sqrt(np.pi) * special.erfcx(-x))
    assert_allclose(sigma_gaussian(1).sigma(x), expected, rtol=1e-9)


def test_sigma_at_the_hard_edge_of_order_one():
    # There the gap probability is exp(−s/4) I₀(√s).
    root = np.linspace(0.1, 100, 200)
    expected = root**2 / 4 - root / 2 * special.i1e(root) / special.i0e(root)
    assert_allclose(sigma_hard_edge(1).sigma(root**2), expected, rtol=1e-9)


@pytest.mark.parametrize("alpha", [-0.5, 2])
def test_connection_3_20(alpha):
    x = np.array([2500, 10_000])
    rest = sigma_hard_edge(alpha).sigma(x) - x / 4 + alpha / 2 * np.sqrt(x)
    assert_allclose(rest, alpha**2 / 4, atol=3e-3)


@pytest.mark.parametrize("n", [1, 2, 3, 5])
def test_connection_3_21_has_n_squared(n):
    x = -20
    rest = sigma_gaussian(n).sigma(x) + 2 * n * x + n**2 / x
    assert rest * x**3 == pytest.approx(n**3, rel=0.03)


def test_connection_3_22():
    assert sigma_bulk().sigma(100) == pytest.approx(100**2 / 4 + 1 / 4, abs=1e-4)
    assert sigma_bulk(z=0.5).sigma(100) == pytest.approx(np.log(2) * 100 / np.pi, abs=0.2)


@pytest.mark.parametrize(("n", "alpha"), [(2, 1), (3, -0.5), (3, 2)])
def test_connection_3_23(n, alpha):
    rest = sigma_laguerre(n, alpha).sigma(200) - 200 * n + alpha * n
    assert 200 * rest == pytest.approx(alpha * n**2, rel=0.04)


def test_poles_are_zeros_of_the_determinant():
    # With one level, the determinant is 1 − z P(the level is in the interval).
    assert sigma_gaussian(1, z=4).pole == pytest.approx(special.erfcinv(0.5), abs=1e-10)
    assert sigma_laguerre(1, 2, z=4).pole == pytest.approx(special.gammaincinv(3, 0.25), abs=1e-10)
    for solution, kernel, stretch in [
        (sigma_bulk(z=1.5), kernels.sine, np.pi),
        (sigma_hard_edge(1, z=1.5), kernels.bessel(1), 1),
    ]:
        s = solution.pole / stretch
        assert abs(rmt.fredholm_det(kernel, (0, s), z=1.5).value) < 1e-10
        assert np.isnan(solution.determinant([s, s + 1, np.inf])).all()


def test_ends_of_the_range():
    gaussian, bulk = sigma_gaussian(2, z=0.5), sigma_bulk(z=0.5)
    assert_array_equal(gaussian.determinant([[-np.inf, np.inf, np.nan]]), [[0.25, 1, np.nan]])
    assert_array_equal(gaussian.sigma([-21, np.inf]), [np.nan, 0])
    assert_array_equal(bulk.determinant([-1, 0, 40, 1e308]), [np.nan, 1, np.nan, np.nan])
    assert bulk.sigma([]).shape == (0,)
    assert isinstance(bulk.sigma(1), float)


def test_a_solution_that_does_not_join_up_raises():
    form = _sigma_forms.gaussian(1)
    state = _sigma_solver.solve(form, 1)[0](np.array([1.0]))[:, 0]
    with pytest.raises(RuntimeError, match="converged to another solution"):
        _sigma_solver._connect(form, 1, 1.0, state * [1, 1, 1.001, 1])


def test_a_mesh_that_runs_out_raises(monkeypatch):
    monkeypatch.setattr(_sigma_solver, "MOST_NODES", 500)
    with pytest.raises(RuntimeError, match="boundary value problem for σ failed"):
        sigma_bulk()


@pytest.mark.parametrize(
    ("call", "name"),
    [
        (lambda: sigma_gaussian(0), "n must be"),
        (lambda: sigma_gaussian(11), "n is past the limit"),
        (lambda: sigma_laguerre(2.5, 0), "n must be"),
        (lambda: sigma_laguerre(2, -1), "alpha must"),
        (lambda: sigma_hard_edge(11), "alpha must"),
        (lambda: sigma_bulk(z=0), "z must"),
        (lambda: sigma_bulk(z=1j), "z must"),
        (lambda: sigma_bulk(z=1 - 1e-9), "z must be 1, or"),
        (lambda: bulk_gap(1, beta=3), "beta must"),
        (lambda: bulk_gap("1"), "s must"),
    ],
)
def test_bad_input_is_refused_by_name(call, name):
    with pytest.raises(ValueError, match=name):
        call()
