"""Against Nyström's method in high precision, closed forms, sum rules and quoted values."""

from decimal import Decimal, localcontext
from fractions import Fraction
from math import inf, nan

import numpy as np
import pytest
from flint import arb, arb_mat, ctx

from rmtnum.precise import Bulk, HardEdge, SoftEdge


@pytest.fixture(autouse=True)
def _many_digits():
    with localcontext(prec=80), ctx.workdps(80):
        yield


def assert_close(ours, expected, digits):
    if isinstance(expected, arb):
        expected = Decimal(expected.mid().str(70, radius=False))
    assert abs(ours / expected - 1) < Decimal(10) ** (1 - digits)


def nystrom(kernel, length, m, z=1):
    rule = [arb.legendre_p_root(m, i, weight=True) for i in range(m)]
    rule = [((x + 1) * length / 2, w * length / 2) for x, w in rule]
    return arb_mat([[(x is y) - z * kernel(x, y) * w for y, w in rule] for x, _ in rule]).det()


def test_the_soft_edge_against_quadrature():
    def determinant(factor):
        return nystrom(lambda x, y: (x + y - 3).mid().airy_ai(), 19, 64, factor)

    minus, plus = determinant(arb(1) / 2), determinant(-arb(1) / 2)
    assert_close(SoftEdge(1).determinant((-3, inf)), determinant(1), 30)
    assert_close(SoftEdge(2).determinant((-3, inf), "0.25"), minus * plus, 30)
    assert_close(SoftEdge(4).determinant((-3, inf), "0.25"), (minus + plus) / 2, 30)


@pytest.mark.parametrize("z", [1, -2, 3])
def test_the_bulk_against_quadrature(z):
    expected = nystrom(lambda x, y: (x - y).sinc_pi(), 3, 40, z)
    assert_close(Bulk(2).determinant((-1, 2), z, digits=45), expected, 45)


def test_the_hard_edge_against_quadrature():
    def determinant(factor):
        return nystrom(lambda x, y: (x * y).sqrt().bessel_j(2) / 2, 7, 24, factor)

    assert_close(HardEdge(1, "0.5").determinant((0, 49)), determinant(1), 30)
    assert_close(HardEdge(4, 3).determinant((0, 49), 4), (determinant(2) + determinant(-2)) / 2, 30)


@pytest.mark.parametrize("s", [Fraction(1, 10**30), Fraction(1, 3), Fraction(2000)])
def test_closed_forms_at_the_hard_edge(s):
    x = Decimal(s.numerator) / s.denominator
    for process, exponent in [
        (HardEdge(1, "-0.5"), x / 8 + x.sqrt() / 2),
        (HardEdge(1, 0), x / 8),
        (HardEdge(2, 0), x / 4),
        (HardEdge(4, 0), x / 8),
    ]:
        none, some = process.tails(1, (0, s), digits=40)
        assert_close(none, (-exponent).exp(), 40)
        assert_close(some, 1 - (-exponent).exp(), 40)


@pytest.mark.parametrize("alpha", ["-0.999", "-0.5", "-1e-30", "0.5"])
def test_the_continued_hard_edge_starts_with_the_known_power(alpha):
    a, s = arb(alpha), arb("1e-40")
    # Minus the product of the two eigenvalues that the kernel's first two terms have.
    expected = (s / 4) ** (a + 1) / ((a + 2).gamma() * (a + 3).gamma())
    assert_close(HardEdge(4, alpha).tails(1, (0, "1e-40"))[1], expected, 30)


@pytest.mark.parametrize(
    ("process", "k", "interval", "expected"),
    [  # computed at 130 digits by quadrature, and rounded to double
        (SoftEdge(1), 5, (3, inf), 6.14898665359192e-32),
        (SoftEdge(2), 1, (-7, inf), 2.952016351209012e-07),
        (SoftEdge(4), 5, (3, inf), 9.305640980399009e-103),
        (Bulk(1), 1, (0, 6), 1.2972191147637227e-08),
        (Bulk(1), 6, (0, 0.5), 3.6025015010129102e-19),
        (Bulk(4), 0, (0, 6), 7.706147487590294e-36),
        (HardEdge(1, -0.75), 2, (0, 6), 0.279764691707841),
        (HardEdge(2, 40), 1, (0, 2000), 0.4402773592699692),
        (HardEdge(4, 0.5), 2, (0, 6), 4.280443384585812e-07),
    ],
    ids=repr,
)
def test_quoted_values(process, k, interval, expected):
    assert float(process.probability(k, interval, digits=20)) == expected


@pytest.mark.parametrize("beta", [1, 2, 4])
def test_sum_rules_in_the_bulk(beta):
    counts = Bulk(beta).probability(range(20), ("0.1", "3.2"), digits=40)
    assert_close(sum(counts), 1, 39)
    assert_close(sum(k * count for k, count in enumerate(counts)), Decimal("3.1"), 39)


def test_every_digit_survives_a_longer_run():
    for process, interval in [
        (SoftEdge(1), (-9, inf)),
        (Bulk(1), (0, 9)),
        (HardEdge(4, 9), (0, 9)),
    ]:
        long = process.probability(range(12), interval, digits=40)
        for digits in (1, 17):
            with localcontext(prec=digits):
                assert process.probability(range(12), interval, digits=digits) == [+p for p in long]


def test_forms_of_the_arguments():
    expected = Bulk(2).probability(1, (0, 0.5), digits=8)
    for k, end in [(np.int64(1), "0.5"), (np.array(1), Decimal("0.5")), (1.0, np.float32(0.5))]:
        assert Bulk(2).probability(k, (0, end), digits=8) == expected
    assert Bulk(2).probability(np.array([1, 1]), (0, 0.5), digits=8) == [expected] * 2
    assert Bulk(2).probability(0, (0, 0.1)) != Bulk(2).probability(0, (0, "0.1"))


@pytest.mark.parametrize(
    ("process", "interval"),
    [(Bulk(1), (2, 2)), (SoftEdge(2), (inf, inf)), (HardEdge(4, 1), (0, 0))],
)
def test_an_empty_interval(process, interval):
    assert process.probability(range(3), interval) == [1, 0, 0]
    assert process.tails(2, interval) == (1, 0)
    assert process.determinant(interval, 3) == 1


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Bulk(3), "beta must be 1, 2 or 4"),
        (lambda: HardEdge(2, -1), "alpha must"),
        (lambda: HardEdge(4, -0.9999), "alpha is past the limit"),
        (lambda: SoftEdge(2).probability(0, (np.zeros(2), inf)), "single numbers"),
        (lambda: HardEdge(2, 1001), "alpha must"),
        (lambda: Bulk(2).probability(-1, (0, 1)), "k must"),
        (lambda: Bulk(2).probability([0, 1.5], (0, 1)), "k must"),
        (lambda: Bulk(2).probability(range(10**12), (0, 1)), "k is past the limit"),
        (lambda: Bulk(2).tails(0, (0, 1)), "k must"),
        (lambda: Bulk(2).probability(0, 1), "interval must be a pair"),
        (lambda: Bulk(2).probability(0, "12"), "interval must be a pair"),
        (lambda: Bulk(2).probability(0, (1, 0)), "reversed"),
        (lambda: Bulk(2).probability(0, (0, nan)), "right end of interval"),
        (lambda: Bulk(2).probability(0, (0, "1e999999999")), "right end of interval"),
        (lambda: Bulk(2).probability(0, (0, 151)), "past the limit"),
        (lambda: Bulk(2).determinant((0, 1), 1j), "z must"),
        (lambda: Bulk(2).determinant((0, 1), 1e7), "z is past"),
        (lambda: SoftEdge(2).probability(0, (0, 1)), r"must be \(s, inf\)"),
        (lambda: SoftEdge(2).probability(0, (-101, inf)), "past the limit"),
        (lambda: HardEdge(2, 0).probability(0, (1, 2)), r"must be \(0, s\)"),
        (lambda: HardEdge(2, 0).probability(0, (0, 1e6)), "past the limit"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()
