"""The Painlevé route to the distributions (§2.3, §2.6, §3). It evaluates no determinant.

For values of Painlevé II there are `hastings_mcleod`, `perturbed` and `blow_up_point`. The methods
that §3 compares are `initial_value`, `boundary_value` and `collocation`. The functions ``sigma_…``
solve the other four representations.
"""

from rmtnum.painleve._hastings_mcleod import hastings_mcleod
from rmtnum.painleve._perturbed import blow_up_point, connection_formula, perturbed
from rmtnum.painleve._sigma import (
    SigmaSolution,
    bulk_gap,
    sigma_bulk,
    sigma_gaussian,
    sigma_hard_edge,
    sigma_laguerre,
)
from rmtnum.painleve._solution import Solution
from rmtnum.painleve._solvers import boundary_value, collocation, initial_value

__all__ = [
    "SigmaSolution",
    "Solution",
    "blow_up_point",
    "boundary_value",
    "bulk_gap",
    "collocation",
    "connection_formula",
    "hastings_mcleod",
    "initial_value",
    "perturbed",
    "sigma_bulk",
    "sigma_gaussian",
    "sigma_hard_edge",
    "sigma_laguerre",
]
