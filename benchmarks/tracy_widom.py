"""`rmtnum.tracy_widom` beside the `tracywidom` package: time, error, import and memory."""

import subprocess
import sys
import tracemalloc
from decimal import Decimal
from functools import partial
from math import inf

import numpy as np
from timing import best_time
from TracyWidom import TracyWidom

import rmtnum as rmt

SIZE = 1_000_000
OURS, PEER = rmt.tracy_widom(2), TracyWidom(2)


def reference(s: float) -> tuple[float, float]:
    """The cdf and the pdf, from high precision."""
    h = Decimal("1e-20")
    here, there = (
        rmt.precise.SoftEdge(2).probability(0, (Decimal(s) + step, inf), digits=45)
        for step in (0, h)
    )
    return float(here), float((there - here) / h)


def compare(label: str, functions: list, x: object, target: float, errors: list[float]) -> None:
    calls = 2000 if np.isscalar(x) else 1
    repeats = (5, 1 if label.startswith("pdf") else 5)  # the peer's pdf takes seconds
    ours, peer = (
        best_time(partial(function, x), repeat=repeat, number=calls) / np.size(x) * 1e9
        for function, repeat in zip(functions, repeats, strict=True)
    )
    print(
        f"{label:14}{ours:9.0f}{errors[0]:9.0e}{peer:9.0f}{errors[1]:9.0e}"
        f"{peer / ours:9.1f}{target:8g}"
    )


def speeds() -> None:
    rng, s = np.random.default_rng(0), np.arange(-7.875, 4, 0.5)
    cdf, pdf = np.transpose([reference(point) for point in s])
    x, q = rng.uniform(-8, 4, SIZE), rng.random(SIZE)
    cases = {
        "cdf": ([OURS.cdf, PEER.cdf], x, 5, lambda f: f(s) / cdf - 1),
        "pdf": ([OURS.pdf, PEER.pdf], x, 5, lambda f: f(s) / pdf - 1),
        # Further right, rounding the probability moves the quantile more than either method does.
        "ppf": ([OURS.ppf, PEER.cdfinv], q, 1, lambda f: f(cdf[s < 0]) - s[s < 0]),
    }
    print("β = 2 on [-8, 4]. Times in ns a point. Errors are relative, and absolute for ppf.")
    print(f"{'':14}{'rmtnum':>9}{'error':>9}{'peer':>9}{'error':>9}{'ratio':>9}{'target':>8}")
    for name, (functions, points, target, error) in cases.items():
        errors = [np.abs(error(function)).max() for function in functions]
        compare(f"{name}, random", functions, points, target, errors)
        compare(f"{name}, sorted", functions, np.sort(points), target, errors)
        if name == "cdf":
            compare("cdf, scalar", functions, -1.5, 2, errors)


def first_call() -> None:
    ours, scipy = (
        best_time(partial(subprocess.run, [sys.executable, "-c", script], check=True), repeat=7)
        for script in ("import rmtnum; rmtnum.tracy_widom(2).cdf(0)", "import scipy.stats")
    )
    print(f"import and first call: {ours / scipy:.2f} times import scipy.stats (target 1.3)")


def memory() -> None:
    x = np.linspace(0, 1, 10 * SIZE)
    for name in ("cdf", "pdf", "ppf"):
        tracemalloc.start()
        getattr(OURS, name)(x)
        copies = tracemalloc.get_traced_memory()[1] / x.nbytes
        tracemalloc.stop()
        print(f"peak memory of {name} on ten million points: {copies:.2f} copies of the input")


def high_precision() -> None:
    time = best_time(lambda: rmt.precise.SoftEdge(2).probability(0, (-2, inf), digits=50))
    print(f"F2(-2) to 50 digits: {time:.2f} s (target 2 s)")


if __name__ == "__main__":
    speeds()
    first_call()
    memory()
    high_precision()
