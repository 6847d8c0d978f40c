import itertools

import numpy as np
import pytest
from scipy import special, stats

import rmtnum as rmt

INF = np.inf
CUTS = [
    (rmt.Bulk(2), (0, 1.5, 2.5)),
    (rmt.SoftEdge(2), (-6, -3, INF)),
    (rmt.HardEdge(2, -0.5), (0, 5, 60)),
    (rmt.Gaussian(2, 6), (-INF, -1, 1)),
    (rmt.Laguerre(2, 5, 1.5), (1, 6, INF)),
]


@pytest.mark.parametrize(("process", "cuts"), CUTS, ids=repr)
def test_adjacent_counts_add_up(process, cuts):
    a, b, c = cuts
    for total in 0, 2, 3:
        first = np.arange(total + 1)
        parts = process.joint_probability((first, total - first), ((a, b), (b, c)))
        whole = process.probability(total, (a, c))
        assert abs(parts.value.sum() - whole.value) <= min(parts.error.sum() + whole.error, 2e-14)
        assert parts.error.max() < 5e-14


def test_summing_out_one_count_leaves_the_others():
    process, intervals = rmt.Bulk(2), [(0, 1), (1.5, 3), (4, 5.5)]
    joint = process.joint_probability((1, np.arange(8), 2), intervals).value.sum()
    assert joint == pytest.approx(
        process.joint_probability((1, 2), intervals[::2]).value, abs=1e-14
    )


def test_two_gue_levels_on_either_side_of_zero():
    # ∫∫ (x − y)² exp(−x² − y²) over the quadrants
    halves = ((-INF, 0), (0, INF))
    value, error = rmt.Gaussian(2, 2).joint_probability(([1, 2, 2], [1, 0, 1]), halves)
    assert np.all(np.abs(value - [1 / 2 + 1 / np.pi, 1 / 4 - 1 / (2 * np.pi), 0]) <= error)


def test_three_nonzero_counts_against_the_density():
    intervals = [(-2, -0.5), (-0.2, 0.3), (1, 2)]
    rules = [rmt.quadrature.gauss_legendre(20, interval) for interval in intervals]
    x = np.ix_(*(rule.nodes for rule in rules))
    density = np.exp(-sum(t * t for t in x))
    for s, t in itertools.combinations(x, 2):
        density = density * (s - t) ** 2
    exact = np.einsum("ijk,i,j,k", density, *(rule.weights for rule in rules)) / (np.pi**1.5 / 4)
    value, error = rmt.Gaussian(2, 3).joint_probability((1, 1, 1), intervals)
    assert abs(value - exact) <= error


def test_many_zero_counts_are_cheap():
    intervals = [(j, j + 0.1) for j in range(20)]
    value, _ = rmt.Bulk(2).joint_probability([0] * 20, intervals)
    assert value == pytest.approx(rmt.fredholm_det(rmt.kernels.sine, intervals).value, abs=1e-14)


def test_empty_and_endless_intervals():
    one = rmt.Laguerre(2, 1, 2)
    value, _ = one.joint_probability(([0, 1], 1), ((1, 1), (2, INF)))
    assert value == pytest.approx([stats.gamma(3).sf(2), 0], abs=1e-15)
    assert rmt.Bulk(2).joint_probability((1, 1), ((0, 1), (1, INF))).value == 0
    far = rmt.Gaussian(2, 1).joint_probability((1, 0), ((0, 1), (1e6, INF)))
    assert far.value == pytest.approx(special.erf(1) / 2, abs=1e-15)


@pytest.mark.parametrize(
    ("beta", "counts", "intervals", "message"),
    [
        (1, (0, 0), ((0, 1), (1, 2)), "beta must be 2"),
        (2, (0, 0), ((0, 1), (0.5, 2)), r"intervals\[0\] and intervals\[1\] overlap"),
        (2, (0,), ((0, 1), (1, 2)), "counts and intervals must have the same length"),
        (2, 1, ((0, 1),), "counts must be a sequence"),
        (2, (0, -1), ((0, 1), (1, 2)), r"counts\[1\] must be a non-negative integer"),
        (2, (0, 0), ((0, 1), (2, 1)), r"intervals\[1\] is reversed"),
        (2, [1] * 12, [(j, j + 1) for j in range(12)], "counts with 12 non-zero entries"),
        (2, [0] * 500, [(j, j + 1) for j in range(500)], "intervals need"),
    ],
)
def test_bad_input(beta, counts, intervals, message):
    with pytest.raises(ValueError, match=message):
        rmt.Bulk(beta).joint_probability(counts, intervals)
