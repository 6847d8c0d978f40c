import numpy as np
from numpy.testing import assert_allclose

from rmtnum.painleve._asymptotics import u_coefficients, w_coefficients


def test_the_recurrence_for_u_gives_the_terms_of_3_19():
    printed = [1, 1 / 8, -73 / 128, 10657 / 1024, -13912277 / 32768]
    assert_allclose(u_coefficients(5), printed, rtol=1e-15)


def test_the_recurrence_for_w_gives_the_terms_of_4_23():
    # The paper's last term has x^(−3), and ours (−x)^(−3).
    assert_allclose(w_coefficients(3), [1, 17 / (48 * np.sqrt(2)), 1513 / 9216], rtol=1e-15)
