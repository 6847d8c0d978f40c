"""The Airy function on the whole real line.

SciPy's is slow beyond |x| = 10 and NaN beyond 1e7. There the asymptotic series has converged to
rounding, and takes over.
"""

import numpy as np
from numpy.polynomial.polynomial import polyval
from numpy.typing import ArrayLike
from scipy import special

from rmtnum._types import Array

_FAR = 10.0
_UNDERFLOW = 110.0
_K = np.arange(1, 26)
_VALUE_SERIES = np.cumprod([1, *((6 * _K - 5) * (6 * _K - 1) / (72 * _K))])
_SLOPE_SERIES = _VALUE_SERIES * [1, *((6 * _K + 1) / (1 - 6 * _K))]


def airy(x: ArrayLike) -> tuple[Array, Array]:
    """Ai(x) and Ai′(x)."""
    value, slope = _airy(x, derivatives=(0, 1))
    return value, slope


def airy_ai(x: ArrayLike) -> Array:
    """Ai(x)."""
    return _airy(x, derivatives=(0,))[0]


def _airy(x: ArrayLike, derivatives: tuple[int, ...]) -> list[Array]:
    x = np.asarray(x, dtype=float)
    results = [np.zeros(x.shape) for _ in derivatives]
    near = ~(np.abs(x) > _FAR)
    near_values = special.airy(x[near])
    right, left = (x > _FAR) & (x < _UNDERFLOW), (x < -_FAR) & (x > -1e200)
    for result, derivative in zip(results, derivatives, strict=True):
        result[near] = near_values[derivative]
        for far, expansion in (right, _decaying), (left, _oscillating):
            if far.any():
                result[far] = expansion(np.abs(x[far]), derivative)
    return results


def _decaying(t: Array, derivative: int) -> Array:
    root = np.sqrt(t)
    zeta = 2 * t * root / 3
    series = polyval(-1 / zeta, _SLOPE_SERIES if derivative else _VALUE_SERIES)
    size = -np.sqrt(root / np.pi) if derivative else 1 / np.sqrt(np.pi * root)
    return size / 2 * series * np.exp(-zeta)


def _oscillating(t: Array, derivative: int) -> Array:
    root = np.sqrt(t)
    zeta = 2 * t * root / 3
    series = _SLOPE_SERIES if derivative else _VALUE_SERIES
    square = -((1 / zeta) ** 2)
    even, odd = polyval(square, series[::2]), polyval(square, series[1::2]) / zeta
    cos, sin = np.cos(zeta), np.sin(zeta)
    if derivative:
        return np.sqrt(root / (2 * np.pi)) * ((sin - cos) * even - (sin + cos) * odd)
    return ((sin + cos) * even + (sin - cos) * odd) / np.sqrt(2 * np.pi * root)
