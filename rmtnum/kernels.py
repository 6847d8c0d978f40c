"""The kernels of the paper. Each is, or returns, a function K(x, y) that broadcasts."""

from rmtnum._kernels.airy_matrix import gse_matrix
from rmtnum._kernels.extended_airy import airy2
from rmtnum._kernels.scalar import (
    airy,
    bessel,
    hermite,
    laguerre,
    sine,
    sine_even,
    sine_odd,
    v_airy,
    v_bessel,
)

__all__ = [
    "airy",
    "airy2",
    "bessel",
    "gse_matrix",
    "hermite",
    "laguerre",
    "sine",
    "sine_even",
    "sine_odd",
    "v_airy",
    "v_bessel",
]
