from fractions import Fraction

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import rmtnum as rmt
from rmtnum import precise
from rmtnum.painleve import blow_up_point, connection_formula, hastings_mcleod, perturbed


def test_blow_up_points_are_those_of_table_2():
    printed = [-5.400493029223929, -8.011336780474602, -10.21585052253541, -12.19165664375788]
    assert_allclose(blow_up_point([1e-4, 1e-8, 1e-12, 1e-16]), printed, rtol=0, atol=2e-14)


@pytest.mark.parametrize("epsilon", [1e-50, 3e-23, 7e-7, 0.02, 1, 1e3, 1e40])
def test_blow_up_point_agrees_with_high_precision(epsilon):
    expected = float(precise.blow_up_point(epsilon, digits=17))
    assert blow_up_point(epsilon) == pytest.approx(expected, rel=0, abs=1e-13)


def test_the_determinant_vanishes_at_the_blow_up_point():
    epsilon = np.array([0.01, 0.5, 3, 100])
    ends = (blow_up_point(epsilon), np.inf)
    value, error = rmt.fredholm_det(rmt.kernels.airy, ends, z=(1 + epsilon) ** 2, tol=1e-13)
    assert (np.abs(value) < error + 1e-13).all()


def test_blow_up_point_rises_over_its_whole_range_and_keeps_the_shape():
    poles = blow_up_point(np.geomspace(1e-250, 1e250, 12).reshape(3, 4))
    assert poles.shape == (3, 4)
    assert (np.diff(poles.ravel()) > 0).all()
    assert blow_up_point([]).shape == (0,)
    assert isinstance(blow_up_point(1), float)


@pytest.mark.parametrize("epsilon", [0, -1e-8, [1, -1], np.nan, np.inf, 1e-300, "1e-4"])
def test_blow_up_point_refuses_by_name(epsilon):
    with pytest.raises(ValueError, match="epsilon must"):
        blow_up_point(epsilon)


@pytest.mark.parametrize("epsilon", [-0.9, -1e-8, -1e-16, 1e-16, 1e-8, 5])
def test_perturbed_agrees_with_high_precision_and_stops_at_the_same_pole(epsilon):
    x = np.linspace(-30, 14, 120)
    expected = np.array(precise.painleve_ii(x, 1 + Fraction(epsilon), digits=17), dtype=float)
    scale = np.fmax(1, expected**2) if epsilon > 0 else 1
    solution = perturbed(epsilon)
    assert_allclose(solution.u(x) / scale, expected / scale, rtol=0, atol=1e-12)
    assert (solution.pole is None) == (epsilon < 0)


def test_no_perturbation_is_hastings_mcleod():
    x = np.linspace(-30, 12, 100)
    assert_allclose(perturbed(0).u(x), hastings_mcleod(x), rtol=1e-13)


@pytest.mark.parametrize("epsilon", [-0.5, -1e-3, 1e-3])
def test_identity_3_14(epsilon):
    s = np.linspace(-4.5, 5, 20)
    expected = rmt.fredholm_det(rmt.kernels.airy, (s, np.inf), z=(1 + epsilon) ** 2).value
    assert_allclose(perturbed(epsilon).determinant(s), expected, rtol=0, atol=3e-14)


@pytest.mark.parametrize("epsilon", [-0.8, -0.5, -0.01])
def test_oscillation_3_10(epsilon):
    x = np.linspace(-100, -80, 500)
    error = perturbed(epsilon, stop=-100).u(x) - connection_formula(x, epsilon)
    assert np.abs(error).max() < 1e-3


def test_square_root_3_12():
    x = np.array([-20.0, -40])
    assert_allclose((connection_formula(x, 0) - hastings_mcleod(x)) * (-x) ** 2.5, 2**-3.5, 1e-3)


def test_pole_3_13():
    solution = perturbed(1e-8)
    x = solution.pole + np.array([1e-3, 1e-2])
    assert_allclose(connection_formula(x, 1e-8), solution.u(x), rtol=2e-4)


def test_connection_formulae_give_nothing_where_they_mean_nothing():
    assert_array_equal(connection_formula([-np.inf, 0, 1], -0.5), np.nan)
    assert np.isnan(connection_formula(-9, 1e-8))


@pytest.mark.parametrize("epsilon", [-1, 1e-300, np.nan, [0.1]])
def test_perturbed_refuses_by_name(epsilon):
    with pytest.raises(ValueError, match="epsilon must"):
        perturbed(epsilon)
