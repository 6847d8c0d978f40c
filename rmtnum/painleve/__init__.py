"""The Painlevé route to the distributions (§2.3, §2.6, §3), independent of any determinant.

For values, `hastings_mcleod` and `blow_up_point`. For the comparison of methods in §3,
`initial_value`, `boundary_value` and `collocation`.
"""

from rmtnum.painleve._hastings_mcleod import hastings_mcleod
from rmtnum.painleve._perturbed import blow_up_point, connection_formula, perturbed
from rmtnum.painleve._solution import Solution
from rmtnum.painleve._solvers import boundary_value, collocation, initial_value

__all__ = [
    "Solution",
    "blow_up_point",
    "boundary_value",
    "collocation",
    "connection_formula",
    "hastings_mcleod",
    "initial_value",
    "perturbed",
]
