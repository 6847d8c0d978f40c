from fractions import Fraction
from types import SimpleNamespace

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import integrate

import rmtnum as rmt
from rmtnum import precise
from rmtnum.painleve import _two_point, boundary_value, collocation, initial_value

GRID = np.linspace(-13, 12, 101)
LAWS = [(1, 1), (1, 2), (1, 3), (1, 4), (2, 1), (2, 2), (4, 1), (4, 2)]


@pytest.fixture(scope="module")
def u():
    return np.array(precise.painleve_ii(GRID, digits=17), dtype=float)


@pytest.fixture(scope="module")
def spectral():
    return collocation()


@pytest.fixture(scope="module")
def fixed_order():
    return boundary_value()


def by_determinants(beta, k):
    return rmt.SoftEdge(beta).probability(np.arange(k)[:, None], (GRID, np.inf)).value.sum(axis=0)


@pytest.mark.parametrize("interval", [(-30, 8), (-60, 12), (-15, 8)])
def test_collocation_gives_u_to_rounding(interval, u):
    assert_allclose(collocation(interval).u(GRID), u, rtol=0, atol=1e-14)


def test_boundary_value_is_limited_by_the_expansion_at_its_left_end(fixed_order, u):
    error = np.abs(fixed_order.u(GRID) - u)
    assert 5e-11 < error.max() < 1e-10
    assert GRID[error.argmax()] == -10


def test_f1_and_f2_agree_with_the_published_table(spectral):
    # Prähofer and Spohn's table.
    s = [-4, -2, 0]
    f1 = [0.007567678598796401, 0.2743201979092179, 0.8319080662029519]
    f2 = [0.0035445535955092, 0.4132241425051226, 0.9693728283552626]
    assert_allclose([spectral.cdf(s, beta=1), spectral.cdf(s)], [f1, f2], rtol=0, atol=3e-15)
    assert_allclose(spectral.cdf(-10), 4.212259009659902e-37, rtol=1e-12)


@pytest.mark.parametrize(("beta", "k"), LAWS)
def test_laws_agree_with_the_determinants(beta, k, spectral, fixed_order):
    expected, needs_w = by_determinants(beta, k), beta * k > 2
    for solution, bound in [
        (spectral, 4e-13 if needs_w else 1e-14),
        (fixed_order, 2e-5 if needs_w else 2e-13),
    ]:
        assert_allclose(solution.cdf(GRID, beta=beta, k=k), expected, rtol=0, atol=bound)


@pytest.mark.parametrize(("beta", "k"), LAWS)
def test_laws_reach_their_limits(beta, k, spectral):
    values = spectral.cdf([[-np.inf, -1e6, np.nan], [np.inf, 1e6, 30]], beta=beta, k=k)
    assert_array_equal(values, [[0, 0, np.nan], [1, 1, 1]])


def test_w_is_the_derivative_of_u_in_z(spectral, fixed_order):
    step = Fraction(1, 10**40)  # in θ = √z
    above, at = (precise.painleve_ii(GRID, theta, digits=60) for theta in (1 + step, 1))
    w = [float((Fraction(a) - Fraction(b)) / (2 * step)) for a, b in zip(above, at, strict=True)]
    assert_allclose(spectral.w(GRID), w, rtol=1e-12)
    assert_allclose(fixed_order.w(GRID), w, rtol=2e-5)
    assert_array_equal(spectral.w([-np.inf, -90, np.inf]), [np.inf, np.inf, 0])


@pytest.mark.parametrize("method", ["RK45", "DOP853"])
def test_initial_value_starts_well_and_ends_badly(method, u):
    solution = initial_value(method=method)
    error = np.abs(solution.u(GRID) - u)
    assert error[GRID >= 1].max() < 1e-12
    assert not (error[GRID >= -12] < 0.1).all()
    assert np.nanmax(np.abs(solution.cdf(GRID) - by_determinants(2, 1))) < 1e-12


def test_an_absolute_tolerance_gives_the_breakdown_of_the_paper():
    assert -6 < initial_value(method="RK45", rtol=1e-12, atol=1e-15).pole < -5


def test_there_are_no_numbers_past_a_pole():
    solution = initial_value(1e-4)
    assert solution.pole == pytest.approx(-5.400493029223929, abs=1e-8)  # Table 2
    assert solution.u(solution.pole + 1e-4) == pytest.approx(1e4, rel=1e-6)
    for method in solution.u, solution.determinant:
        assert np.isnan(method([solution.pole, -5.5, -np.inf])).all()


def test_there_are_no_numbers_past_the_stop():
    solution = initial_value(stop=-2)
    assert solution.pole is None
    assert_array_equal(np.isnan(solution.cdf([-2.01, -2])), [True, False])


def test_solvers_that_do_not_converge_raise(monkeypatch):
    monkeypatch.setattr(_two_point, "MOST_NODES", 500)
    with pytest.raises(RuntimeError, match="solve_bvp did not converge"):
        boundary_value()
    monkeypatch.setattr(_two_point, "_MOST_DEGREE", 100)
    with pytest.raises(RuntimeError, match="collocation did not converge"):
        collocation()
    monkeypatch.setattr(_two_point, "_MOST_NEWTON_STEPS", 1)
    with pytest.raises(RuntimeError, match="Newton's method did not converge"):
        collocation()
    failure = SimpleNamespace(success=False, t=[3.0], message="step too small")
    monkeypatch.setattr(integrate, "solve_ivp", lambda *args, **options: failure)
    with pytest.raises(RuntimeError, match="failed at x = 3: step too small"):
        initial_value()


@pytest.mark.parametrize(
    ("call", "name"),
    [
        (lambda: initial_value(-1), "epsilon"),
        (lambda: initial_value(start=2), "start"),
        (lambda: initial_value(stop=-1e6), "stop"),
        (lambda: initial_value(rtol=0), "rtol"),
        (lambda: initial_value(atol=-1), "atol"),
        (lambda: initial_value(method="Euler"), "method"),
        (lambda: initial_value(stop=0).cdf(1, k=2), "boundary_value or collocation"),
        (lambda: initial_value(-0.5, stop=0).cdf(1), "epsilon = 0"),
        (lambda: boundary_value((6, -10)), "interval"),
        (lambda: boundary_value((-5, 6)), "interval"),
        (lambda: boundary_value(tol=np.nan), "tol"),
        (lambda: collocation((-np.inf, 8)), "interval"),
        (lambda: collocation(tol=0), "tol"),
        (lambda: collocation().cdf(0, beta=3), "beta"),
        (lambda: collocation().cdf(0, k=0), "k must be"),
        (lambda: collocation().cdf(0, beta=1, k=5), "k is past the limit of 4"),
    ],
)
def test_bad_input_is_refused_by_name(call, name):
    with pytest.raises(ValueError, match=name):
        call()
