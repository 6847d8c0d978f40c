import mpmath
import numpy as np
import pytest
from numpy.testing import assert_allclose

from rmtnum import levels


def test_unfold_undoes_a_polynomial_counting_function():
    count = np.arange(200)
    x = np.sqrt(count + 10.0)  # the count is x² − 10
    shuffled = np.random.default_rng(0).permutation(x)
    assert_allclose(levels.unfold(shuffled, degree=2), count, atol=1e-11)


def test_unfold_ignores_origin_and_unit():
    x = np.cumsum(np.random.default_rng(1).exponential(size=500))
    assert_allclose(levels.unfold(1e6 + 1e3 * x), levels.unfold(x), atol=1e-9)


def test_unfold_keeps_degenerate_levels():
    spacings = np.diff(levels.unfold(np.repeat(np.arange(50.0), 2)))
    assert (spacings[::2] == 0).all()
    assert_allclose(spacings[1::2], 2, atol=1e-9)


@pytest.mark.parametrize(
    ("base", "offsets"),
    [
        (0, [14.134725, 21.022040, 25.010858, 1000.0]),
        # Heights from Odlyzko's tables, and one further up
        (267653395647, [1.8475231278, 2.3623669687, 2568.0]),
        (1370919909931995300000, [8226.68016095, 8226.77659152, 9568.0]),
    ],
)
def test_zeta_unfolding_is_the_riemann_siegel_phase(base, offsets):
    with mpmath.workdps(50):
        phases = [mpmath.siegeltheta(base + mpmath.mpf(offset)) for offset in offsets]
        expected = [float((phase - phases[0]) / mpmath.pi) for phase in phases]
    assert_allclose(levels.unfold_zeta_zeros(offsets, base=base), expected, rtol=1e-13)


@pytest.mark.parametrize(
    ("beta", "factor", "rate"),
    [
        (1, np.pi / 2, np.pi / 4),
        (2, 32 / np.pi**2, 4 / np.pi),
        (4, 2**18 / (3**6 * np.pi**3), 64 / (9 * np.pi)),
    ],
)
def test_surmise_has_its_closed_form(beta, factor, rate):
    s = np.linspace(0.1, 3, 7)
    expected = factor * s**beta * np.exp(-rate * s**2)
    assert_allclose(levels.wigner_surmise(beta).pdf(s), expected, rtol=1e-13)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: levels.unfold([[1, 2], [3, 4]]), "levels must be a 1-D array"),
        (lambda: levels.unfold([1, np.nan]), "levels must not be NaN"),
        (lambda: levels.unfold([1, np.inf]), "levels must be finite"),
        (lambda: levels.unfold(np.ones(100)), "at least 12 distinct"),
        (lambda: levels.unfold(np.arange(20), degree=0), "degree must be"),
        (lambda: levels.unfold([*range(50), 500, 1000], degree=2), "no increasing counting"),
        (lambda: levels.unfold_zeta_zeros([1.8, 2.4]), "at least 14"),
        (lambda: levels.unfold_zeta_zeros([20, 30], base=np.nan), "base must be"),
        (lambda: levels.unfold_zeta_zeros(1e20 + np.arange(3)), "offsets from a base"),
        (lambda: levels.wigner_surmise(3), "beta must be 1, 2 or 4"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()
