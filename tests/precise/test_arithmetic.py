import sys
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal

import pytest
from flint import arb, ctx

from rmtnum import precise
from rmtnum.precise._arithmetic import confirmed

CALLS = [
    lambda **options: precise.Bulk(2).probability(0, (0, 1), **options),
    lambda **options: precise.painleve_ii(0, **options),
    lambda **options: precise.blow_up_point(1, **options),
]


def test_cancellation_that_was_not_foreseen_raises_the_resolution():
    def cancels(_):
        return [(1 + arb.pi() / 10**45).mid() - 1]

    assert confirmed(cancels, 12, loss=0) == [Decimal("3.14159265359e-45")]


def test_digits_that_never_settle_are_not_returned():
    before = ctx.prec
    with pytest.raises(ArithmeticError, match="did not agree"):
        confirmed(lambda resolution: [arb(resolution)], 5, loss=0)
    assert ctx.prec == before


@pytest.mark.parametrize("call", [*CALLS, lambda: precise.zeta_zeros(1, 1)[0]])
@pytest.mark.parametrize(("setting", "value"), [("prec", 11), ("prec", 200), ("dps", 77)])
def test_the_callers_precision_is_neither_used_nor_changed(call, setting, value, monkeypatch):
    expected = call()
    monkeypatch.setattr(ctx, setting, value)
    before = ctx.prec, ctx.dps
    assert call() == expected
    assert (ctx.prec, ctx.dps) == before


def test_threads_do_not_disturb_each_other():
    before, jobs = ctx.prec, [5, 60, 10, 40] * 2
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(lambda digits: CALLS[0](digits=digits), jobs))
    assert found == [CALLS[0](digits=digits) for digits in jobs]
    assert ctx.prec == before


@pytest.mark.parametrize("call", CALLS)
@pytest.mark.parametrize("digits", [0, -3, 2.5, "9", None, 301, 10**9])
def test_absurd_digit_counts(call, digits):
    with pytest.raises(ValueError, match="digits"):
        call(digits=digits)


@pytest.mark.parametrize("call", [*CALLS, lambda: precise.zeta_zeros(1, 1)])
def test_without_flint_the_error_says_how_to_install_it(call, monkeypatch):
    monkeypatch.setitem(sys.modules, "flint", None)
    with pytest.raises(ImportError, match="pip install python-flint"):
        call()
