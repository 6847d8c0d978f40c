"""The Gaussian and Laguerre ensembles of n × n matrices."""

import math
from abc import abstractmethod
from dataclasses import dataclass
from functools import lru_cache, partial

import numpy as np

from rmtnum import _checks
from rmtnum._distributions.fitted import FittedLaw
from rmtnum._distributions.frozen import Distribution, freeze
from rmtnum._distributions.ranked import (
    MOST_RANK,
    locate,
    tails_from_above,
    tails_from_below,
    wall_power,
)
from rmtnum._kernels.scalar import check_alpha, check_n
from rmtnum._operators.unitary import FiniteEnsemble, gue, lue
from rmtnum._processes.base import OnHalfLine, Process
from rmtnum._types import Array


@dataclass(frozen=True)
class _Finite(Process):
    n: int

    def __post_init__(self) -> None:
        super().__post_init__()
        self._keep(n=check_n(self.n))
        if self.beta != 2:
            raise ValueError("beta must be 2 at finite n")

    @abstractmethod
    def _determinantal(self) -> FiniteEnsemble: ...

    def _wall_power(self, from_below: int) -> float | None:
        return None

    def largest(self, k: int = 1) -> Distribution:
        r"""The k-th largest eigenvalue, unscaled: its cdf is :math:`\sum_{j<k} E(j; (x, \infty))`.

        k is at most n, and within 200 of an end of the spectrum.

        >>> import rmtnum as rmt
        >>> print(f"{rmt.Gaussian(2, 2).largest().mean():.10f} {np.sqrt(2 / np.pi):.10f}")
        0.7978845608 0.7978845608
        """
        k = self._rank(k)
        return freeze(_ranked_law(self, f"largest({k})", self.n + 1 - k))

    def smallest(self, k: int = 1) -> Distribution:
        r"""The k-th smallest eigenvalue, unscaled: its sf is :math:`\sum_{j<k} E(j; (-\infty, x))`.

        >>> import rmtnum as rmt
        >>> print(f"{rmt.Laguerre(2, 8, 0).smallest().mean():.10f}")
        0.1250000000
        """
        k = self._rank(k)
        return freeze(_ranked_law(self, f"smallest({k})", k))

    def _rank(self, k: int) -> int:
        k = _checks.integer("k", k, least=1)
        if k > self.n:
            raise ValueError(f"k must be at most n = {self.n}; got {k}")
        if min(k, self.n + 1 - k) > MOST_RANK:
            raise ValueError(f"k is past the limit of {MOST_RANK} from either end; got {k}")
        return k


@dataclass(frozen=True)
class Gaussian(_Finite):
    r"""The n eigenvalues of a Gaussian ensemble, (2.1), for n ≤ 100,000.

    The weight is :math:`e^{-x^2}` at β = 2, the GUE (2.11).

    >>> print(f"{Gaussian(2, 5).probability(1, (2, np.inf)):.12f}")
    0.607869536749
    """

    def _determinantal(self) -> FiniteEnsemble:
        return gue(self.n)


@dataclass(frozen=True)
class Laguerre(OnHalfLine, _Finite):
    r"""The n eigenvalues of a Laguerre ensemble, §2.4, for n ≤ 100,000 and −1 < α ≤ 1e7.

    The weight is :math:`x^\alpha e^{-x}` at β = 2, the LUE (2.36).

    >>> print(f"{Laguerre(2, 80, 40).probability(0, (0, 5)):.12f}")
    0.592637584839
    """

    alpha: float

    def __post_init__(self) -> None:
        super().__post_init__()
        self._keep(alpha=check_alpha(self.alpha))

    def _determinantal(self) -> FiniteEnsemble:
        return lue(self.n, self.alpha)

    def _wall_power(self, from_below: int) -> float:
        return wall_power(self.beta, self.alpha, from_below)


@lru_cache(maxsize=128)
def _ranked_law(process: _Finite, call: str, from_below: int) -> FittedLaw:
    ensemble, power = process._determinantal(), process._wall_power(from_below)
    well, bottom = ensemble.well, -math.inf if power is None else 0.0
    low, high = well.to_x(np.array([well.lower, well.upper]))
    whole = float(ensemble.expected(low, high))
    centre, spread = locate(
        lambda x: float(ensemble.expected(low, np.array(x))) * process.n / whole,
        from_below,
        low,
        high,
    )
    tails = partial(_unitary_tails, ensemble, bottom, from_below)
    return FittedLaw(f"{process}.{call}", tails, centre, spread, power)


def _unitary_tails(
    ensemble: FiniteEnsemble, bottom: float, from_below: int, x: Array
) -> tuple[Array, Array, Array]:
    """Count on the side of x that holds fewer levels: it is cheaper, and keeps small tails."""
    end = np.full_like(x, np.inf)
    low = ensemble.expected(-end, x) < ensemble.expected(x, end)
    result = np.empty((3, len(x)))
    if low.any():
        result[:, low] = tails_from_below(ensemble, bottom, from_below, x[low])
    if not low.all():
        result[:, ~low] = tails_from_above(ensemble, ensemble.n + 1 - from_below, x[~low])
    return result[0], result[1], result[2]
