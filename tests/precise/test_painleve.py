from decimal import Decimal, localcontext
from fractions import Fraction
from math import inf, nan

import pytest
from scipy import special

from rmtnum.precise import SoftEdge, blow_up_point, painleve_ii


def test_hastings_mcleod_against_the_table_of_praehofer_and_spohn():
    values = painleve_ii([0, -39.875], digits=16)
    assert values == [Decimal("0.3670615515480784"), Decimal("4.465133970984402")]


@pytest.mark.parametrize(("theta", "x"), [("1", -6), ("0.5", -9), ("1.0000000000000001", -11)])
def test_the_square_is_the_curvature_of_the_log_determinant(theta, x):
    """(3.14), by a central difference."""
    with localcontext(prec=70):
        h, z = Decimal("1e-15"), Fraction(theta) ** 2
        left, middle, right = (
            SoftEdge(2).determinant((x + n * h, inf), z, digits=60).ln() for n in (-1, 0, 1)
        )
        square = painleve_ii(x, theta) ** 2
        assert abs((2 * middle - left - right) / h**2 / square - 1) < 1e-26


def test_far_right_it_is_a_multiple_of_the_airy_function():
    assert float(painleve_ii(50, 3)) == pytest.approx(3 * special.airy(50)[0], rel=1e-13, abs=0)


@pytest.mark.parametrize("epsilon", ["1e-4", "1", "1e30"])
def test_the_determinant_changes_sign_at_the_pole(epsilon):
    pole, z = Fraction(blow_up_point(epsilon, digits=21)), (1 + Fraction(epsilon)) ** 2
    step = Fraction(1, 10**18)
    right, left = painleve_ii([pole + step, pole - step], 1 + Fraction(epsilon), digits=3)
    assert float(right) == pytest.approx(1e18, rel=0.1)
    assert left.is_nan()
    if z < 10**6:
        after, before = (
            SoftEdge(2).determinant((pole + d, inf), z, digits=3) for d in (-step, step)
        )
        assert after < 0 < before


def test_points_come_back_in_the_order_given():
    values = painleve_ii([-1, 2, -1], digits=8)
    assert values == [painleve_ii(x, digits=8) for x in (-1, 2, -1)]
    assert painleve_ii([]) == []


@pytest.mark.parametrize(
    ("x", "theta", "name"), [(nan, 1, "x"), (-61, 1, "x"), ([[0]], 1, "x"), (0, 0, "theta")]
)
def test_bad_input(x, theta, name):
    with pytest.raises(ValueError, match=f"^{name} "):
        painleve_ii(x, theta)


@pytest.mark.parametrize("epsilon", [0, -1e-8, "1e-200", inf, "small"])
def test_bad_epsilon(epsilon):
    with pytest.raises(ValueError, match="epsilon must"):
        blow_up_point(epsilon)
